import { useState } from "preact/hooks";
import { VIEWS } from "../address";
import { apiKey, keyPrompt, readOnly } from "../api/key";
import type { Site } from "../api/types";
import { route, within } from "../route";
import { ExportDialog } from "./ExportDialog";
import { siteName, words } from "./format";
import { Link } from "./parts";
import { ReportButton } from "./ReportButton";

export function Header({ site }: { site?: Site }) {
  const [exporting, setExporting] = useState(false);
  return (
    <header class="bar">
      <Link to={{ view: "site" }} class="brand">
        <img src="icon.svg" alt="" />
        Frontage
      </Link>
      {site && (
        <nav aria-label="Views">
          {VIEWS.map((view) => (
            <Link key={view} to={within({ view })} aria-current={view === route.value.view ? "page" : undefined}>
              {words(view)}
            </Link>
          ))}
        </nav>
      )}
      {site && <h1 title={site.name}>{siteName(site)}</h1>}
      <div class="tools">
        {apiKey.value && (
          <button type="button" class="quiet" onClick={() => (keyPrompt.value = "change")}>
            {readOnly.value ? "Read-only key" : "Key"}
          </button>
        )}
        <a class="button quiet" href="docs">
          API
        </a>
        {site && (
          <button type="button" onClick={() => setExporting(true)}>
            Share and download
          </button>
        )}
        {site && <ReportButton site={site} />}
      </div>
      {exporting && site && <ExportDialog site={site} onClose={() => setExporting(false)} />}
    </header>
  );
}

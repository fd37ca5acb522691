import { useState } from "preact/hooks";
import { download } from "../api/client";
import type { Site } from "../api/types";
import { Dialog } from "./Dialog";
import { useAction } from "./hooks";
import { fileName, offered } from "./offer";
import { Failure } from "./parts";

/** Saves the report of the plan on screen, if there is one. */
export function ReportButton({ site }: { site: Site }) {
  const { report, subject } = offered.value;
  const saving = useAction();
  const [dismissed, setDismissed] = useState<unknown>();
  if (!report) return null;
  return (
    <>
      <button
        type="button"
        class="primary"
        aria-busy={saving.busy}
        onClick={() => saving.start(() => download(report, fileName(site, subject, "report.html")))}
      >
        {saving.busy ? "Writing the report…" : "Download the report"}
      </button>
      {saving.problem && saving.problem !== dismissed && (
        <Dialog title="The report could not be made" onClose={() => setDismissed(saving.problem)}>
          <Failure problem={saving.problem} />
        </Dialog>
      )}
    </>
  );
}

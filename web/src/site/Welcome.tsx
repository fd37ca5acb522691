import { useState } from "preact/hooks";
import { api, body } from "../api/client";
import { go } from "../route";
import { area, counted, siteName, when } from "../ui/format";
import { useAction, useLoad } from "../ui/hooks";
import { Card, Failure, Link, ReadOnlyNotice } from "../ui/parts";
import { sampleTown } from "./sample";
import { Upload } from "./Upload";

const STEPS = [
  ["Site", "Drop in one file, and see the place as it is."],
  ["Plan", "Say how many homes it needs, or lay it out afresh. Ask why, and take the report."],
  ["Explore", "Try thousands of policies, and find the best trade-offs."],
  ["Compare", "Set plans side by side, test a street, or check against today."],
];

const PAGE = 12;
const MOST = 10_000;

export function Welcome() {
  const [limit, setLimit] = useState(PAGE);
  const sites = useLoad([limit], ({ signal }) => body(api.GET("/v1/sites", { params: { query: { limit } }, signal })));
  const opening = useAction();
  return (
    <main class="welcome">
      <div>
        <section class="intro">
          <h1>From one map file to a plan you can defend</h1>
          <p>Frontage finds where new homes and jobs fit best, says why, and writes the report.</p>
          <ol>
            {STEPS.map(([name, text]) => (
              <li key={name}>
                <strong>{name}</strong>
                {text}
              </li>
            ))}
          </ol>
        </section>
        <div class="start">
          <ReadOnlyNotice />
          <Card title="Start with your own city">
            <Upload />
          </Card>
          <Card
            title="Or look around first"
            note="A small made-up town, with its buildings, parks and railway."
            tools={
              <button
                type="button"
                class="primary"
                disabled={opening.busy}
                onClick={() => opening.start(sampleTown, ({ id }) => go({ view: "site", site: id }))}
              >
                Open the sample town
              </button>
            }
          >
            <Failure problem={opening.problem} />
          </Card>
        </div>
        <Failure problem={sites.problem} retry={sites.retry} />
        {sites.latest && sites.latest.items.length > 0 && (
          <section class="sites" aria-label="Sites on this server">
            <h2>Sites on this server</h2>
            <ul>
              {sites.latest.items.map((site) => (
                <li key={site.id}>
                  <Link to={{ view: "site", site: site.id }}>
                    <strong>{siteName(site)}</strong>
                    <span>
                      {counted(site.block_count, "block")} · {area(site.block_area_m2)} · {when(site.created_at)}
                    </span>
                  </Link>
                </li>
              ))}
            </ul>
            {sites.latest.next && limit < MOST && (
              <button type="button" onClick={() => setLimit(Math.min(limit * 4, MOST))}>
                Show more
              </button>
            )}
          </section>
        )}
      </div>
    </main>
  );
}

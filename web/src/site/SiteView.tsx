import { useState } from "preact/hooks";
import { api, byId } from "../api/client";
import { readOnly } from "../api/key";
import type { Site } from "../api/types";
import { layerData } from "../map/data";
import { EDGE_WIDTH, filled, type Layer, lineWidth, numberOf, type Properties, streets, textOf } from "../map/layers";
import { MarkLegend } from "../map/Legend";
import { MapView } from "../map/MapView";
import { adjust, go, route, within } from "../route";
import { Dialog } from "../ui/Dialog";
import { area, counted, fixed, siteName, words } from "../ui/format";
import { useAction } from "../ui/hooks";
import { layerDownload, useOffer } from "../ui/offer";
import { Failure, Figures, Link, Section, Warnings } from "../ui/parts";

const BLOCK = "#dfdccf";
const STREET = "#55626f";
const REPAIR = "#d9600f";

const TIPS = {
  block: (block: Properties) => [`Block ${textOf(block, "id")}`, area(numberOf(block, "area_m2"))],
  segment: (segment: Properties) => [
    `Street segment ${textOf(segment, "id")}`,
    `${fixed(numberOf(segment, "length_m"))} m`,
  ],
  repair: (repair: Properties) => [words(textOf(repair, "kind")), textOf(repair, "detail")],
};

function siteLayers(site: Site, kind: string | undefined): Layer[] {
  return [
    ...filled(layerData(site, "sites", site.id, "blocks"), BLOCK, TIPS.block),
    // With every property, as a pick lists them.
    { ...streets(site, STREET, 1), data: layerData(site, "sites", site.id, "segments"), tip: TIPS.segment },
    {
      data: layerData(site, "sites", site.id, "repairs"),
      tip: TIPS.repair,
      style: {
        id: "repairs",
        type: "circle",
        filter: kind ? ["==", ["get", "kind"], kind] : ["has", "kind"],
        paint: {
          "circle-color": REPAIR,
          "circle-radius": lineWidth(3.2),
          "circle-stroke-color": "#ffffff",
          "circle-stroke-width": EDGE_WIDTH,
        },
      },
    },
  ];
}

export function SiteView({ site }: { site: Site }) {
  const [picked, setPicked] = useState<{ title: string; properties: Properties }>();
  const path = `/v1/sites/${site.id}`;
  useOffer({
    downloads: ["segments", "blocks", "repairs"].map((layer) => layerDownload(words(layer), `${path}/${layer}`)),
    calls: [
      { label: "This site", path },
      { label: "Its repairs", path: `${path}/repairs` },
    ],
  });
  return (
    <main class="workspace">
      <div class="panel">
        <div class="section">
          <h2 class="title">{siteName(site)}</h2>
          <Figures
            figures={[
              ["Blocks", fixed(site.block_count)],
              ["Land to plan", area(site.block_area_m2)],
              ["Street segments", fixed(site.segment_count)],
              ["Street length", `${fixed(site.network_length_m / 1000, 1)} km`],
            ]}
          />
          <Warnings warnings={site.warnings} />
          <Link to={within({ view: "plan" })} class="button primary block">
            Plan this site
          </Link>
        </div>
        {picked && <Attributes {...picked} />}
        <Repairs site={site} />
        <Section title="Source">
          <p class="hint">
            {site.crs === "local" ? "Drawn in plain metres." : `Read as ${site.crs}.`}{" "}
            {site.observed
              ? `Today’s land use is known for ${counted(site.observed.block_count, "block")}.`
              : "Today’s land use can be added under Compare."}
          </p>
          <div class="buttons">
            <Link to={{ view: "site" }} class="button">
              Open another site
            </Link>
            <DeleteSite site={site} />
          </div>
        </Section>
      </div>
      <MapView
        site={site}
        title="Map of the site"
        layers={siteLayers(site, route.value.show)}
        onPick={({ hit }) =>
          setPicked(hit && { title: hit.layer.tip?.(hit.properties)[0] ?? "", properties: hit.properties })
        }
        legend={
          <MarkLegend
            marks={[
              ["line", STREET, "Street"],
              ["area", BLOCK, "Block"],
              ["dot", REPAIR, "Repair"],
            ]}
          />
        }
      />
    </main>
  );
}

function Attributes({ title, properties }: { title: string; properties: Properties }) {
  return (
    <Section title={title}>
      <dl class="attributes">
        {Object.keys(properties).map((name) => {
          const value = numberOf(properties, name);
          return (
            <div key={name}>
              <dt>{name}</dt>
              <dd>{value === undefined ? textOf(properties, name) : Number(value.toFixed(3))}</dd>
            </div>
          );
        })}
      </dl>
    </Section>
  );
}

function Repairs({ site }: { site: Site }) {
  const kinds = Object.entries(site.repairs).sort(([, a], [, b]) => b - a);
  const { show } = route.value;
  return (
    <Section title="Repairs">
      <p class="hint">
        {kinds.length
          ? "Each change to your files is a dot on the map. Pick a kind to see it alone, or a dot to read it."
          : "Your files needed none."}
      </p>
      <div class="choices">
        {kinds.map(([kind, count]) => (
          <button
            key={kind}
            type="button"
            aria-pressed={show === kind}
            onClick={() => adjust({ show: show === kind ? undefined : kind })}
          >
            <span>{words(kind)}</span>
            <small>{fixed(count)}</small>
          </button>
        ))}
      </div>
    </Section>
  );
}

function DeleteSite({ site }: { site: Site }) {
  const [asking, setAsking] = useState(false);
  const deleting = useAction();
  const remove = () =>
    deleting.start(
      () => api.DELETE("/v1/sites/{id}", byId(site.id)),
      () => go({ view: "site" }),
    );
  return (
    <>
      <button type="button" class="quiet" disabled={readOnly.value} onClick={() => setAsking(true)}>
        Delete…
      </button>
      {asking && (
        <Dialog title="Delete this site?" onClose={() => setAsking(false)}>
          <p>“{siteName(site)}” will be deleted for everyone, with all its plans and studies. This cannot be undone.</p>
          <Failure problem={deleting.problem} />
          <div class="buttons">
            <button type="button" onClick={() => setAsking(false)}>
              Keep it
            </button>
            <button type="button" class="danger" onClick={remove}>
              Delete the site
            </button>
          </div>
        </Dialog>
      )}
    </>
  );
}

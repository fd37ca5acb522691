import type { ExpressionSpecification as Expression } from "maplibre-gl";
import { readOnly } from "../api/key";
import type { Overlay, Site } from "../api/types";
import { halo } from "../map/backdrop";
import { layerData } from "../map/data";
import { colourBy, INK, type Layer, type Properties, textOf } from "../map/layers";
import { type Mark, Marks, type Scene } from "../map/Legend";
import { AREA_COLOURS } from "../map/palette";
import { adjust, route } from "../route";
import { SelectField } from "../ui/fields";
import { counted, fixed } from "../ui/format";
import { Section } from "../ui/parts";

const OTHER = "#8a8f98";

/** The overlay that the address names, and the attribute that colours it: at first, one that sorts it into groups. */
function chosen({ overlays = [] }: Site): { overlay?: Overlay; field?: Overlay["fields"][number] } {
  const overlay = overlays.find(({ name }) => name === route.value.overlay) ?? overlays[0];
  const fields = overlay?.fields ?? [];
  const grouping = fields.find(
    ({ distinct_count }) => distinct_count > 1 && distinct_count < (overlay?.feature_count ?? 0),
  );
  return { overlay, field: fields.find(({ name }) => name === route.value.by) ?? grouping ?? fields[0] };
}

export function Overlays({ site, onAdd }: { site: Site; onAdd: () => void }) {
  const { overlay, field } = route.value.show === "overlays" ? chosen(site) : {};
  return (
    <Section title="Overlays">
      <p class="hint">Layers such as zoning, a flood zone or stations, which a plan’s rules can pick land from.</p>
      {Boolean(site.overlays?.length) && (
        <div class="choices">
          {site.overlays?.map(({ name, feature_count }) => (
            <button
              key={name}
              type="button"
              aria-pressed={name === overlay?.name}
              onClick={() => adjust({ show: "overlays", overlay: name, by: undefined })}
            >
              <span>{name}</span>
              <small>{counted(feature_count, "feature")}</small>
            </button>
          ))}
        </div>
      )}
      {overlay && overlay.fields.length > 1 && (
        <SelectField
          label="Colour by"
          value={field?.name}
          choices={overlay.fields.map(({ name }) => [name, name] as const)}
          onChange={(by) => adjust({ by })}
        />
      )}
      <button type="button" disabled={readOnly.value} onClick={onAdd}>
        Add overlays
      </button>
    </Section>
  );
}

/** The commonest values have a colour each, and every feature has its value as a label. */
export function overlayScene(site: Site): Scene {
  const { overlay, field } = chosen(site);
  if (!overlay) return { layers: [], legend: null };
  const data = layerData(site, "sites", site.id, `overlay_${overlay.name}`);
  const values = field?.values.slice(0, AREA_COLOURS.length) ?? [];
  const marks = values.map(({ value }, i): Mark => ["area", AREA_COLOURS[i] ?? OTHER, value]);
  const colours = Object.fromEntries(marks.map(([, colour, value]) => [value, colour]));
  const others = (field?.distinct_count ?? 0) - values.length;
  if (others > 0 || !field) marks.push(["area", OTHER, field ? `${fixed(others)} more, named on the map` : "All"]);
  const colour = field ? colourBy(field.name, colours, OTHER) : OTHER;
  const tip = (feature: Properties) => [
    overlay.name,
    ...(field ? [`${field.name}: ${textOf(feature, field.name)}`] : []),
  ];
  const isA = (type: string): Expression => ["==", ["geometry-type"], type];
  const fill = { "fill-color": colour, "fill-opacity": 0.45 };
  const line = { "line-color": colour, "line-width": ["case", isA("Polygon"), 1, 2.5] as Expression };
  const dot = { "circle-color": colour, "circle-radius": 5, "circle-stroke-color": "#fff", "circle-stroke-width": 1 };
  const layers: Layer[] = [
    { data, tip, style: { id: "overlay", type: "fill", filter: isA("Polygon"), paint: fill } },
    { data, tip, style: { id: "overlay-lines", type: "line", paint: line } },
    { data, tip, style: { id: "overlay-points", type: "circle", filter: isA("Point"), paint: dot } },
  ];
  if (field) {
    const layout = { "text-field": ["to-string", ["get", field.name]] as Expression, "text-size": 11 };
    layers.push({ data, style: { id: "overlay-names", type: "symbol", layout, paint: halo(INK) } });
  }
  return {
    layers,
    legend: (
      <div class="legend banded" role="group" aria-label="Legend">
        <strong>{field ? `${overlay.name}, by ${field.name}` : overlay.name}</strong>
        <Marks marks={marks} />
      </div>
    ),
  };
}

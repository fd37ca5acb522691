import type { ExpressionSpecification as Expression } from "maplibre-gl";
import type { Plan, Site } from "../api/types";
import { layerData } from "../map/data";
import { COOL, filled, numberOf, type Properties, textOf, WARM } from "../map/layers";
import { type Mark, MarkLegend, Marks, type Scene } from "../map/Legend";
import { counted, fixed } from "../ui/format";
import { rulesLand } from "./land";
import { limitLabel, limitsHomes } from "./rules";

const SUBJECTS = [
  ["rules", "Their land"],
  ["allowed_homes", "Allowed homes"],
  ["allowed_far", "Allowed FAR"],
  ["held_down", "Against access"],
] as const;
export type RulesShow = (typeof SUBJECTS)[number][0];

/** The maps of its rules that a plan has. */
export function rulesShows(plan: Plan | undefined) {
  return SUBJECTS.filter(([show]) =>
    show === "rules" ? plan?.policy.areas?.length : limitsHomes(plan?.summary.allowed),
  );
}

/** The blocks whose figure is at most `upTo`, and over that of the band before. The last has no top. */
type Band = readonly [upTo: number, colour: string | undefined, label: string];

interface Banding {
  title: string;
  note?: string;
  /** Null where nothing limits a block. */
  property: string;
  figure?: Expression;
  bands: Band[];
}

const NOTHING = "#c3bfb7";

const BANDINGS: Record<Exclude<RulesShow, "rules">, Banding> = {
  allowed_homes: {
    title: "Homes allowed on each block",
    property: "allowed_dwellings",
    bands: [
      [0, NOTHING, "None"],
      [4, COOL[1], "1–4"],
      [19, COOL[2], "5–19"],
      [99, COOL[3], "20–99"],
      [499, COOL[4], "100–499"],
      [Infinity, COOL[5], "500 or more"],
    ],
  },
  allowed_far: {
    title: "Allowed FAR",
    property: "allowed_far",
    bands: [
      [0, NOTHING, "Nothing"],
      [0.5, WARM[0], "Up to 0.5"],
      [1, WARM[1], "To 1"],
      [2, WARM[2], "To 2"],
      [3, WARM[3], "To 3"],
      [5, WARM[4], "To 5"],
      [Infinity, WARM[5], "Over 5"],
    ],
  },
  held_down: {
    title: "Allowed FAR, against what accessibility supports",
    note: "Red land is allowed less than it would get if all the allowed floor area were placed by accessibility.",
    property: "allowed_far",
    figure: [
      "case",
      [">", ["to-number", ["get", "supported_far"]], 0],
      ["/", ["to-number", ["get", "allowed_far"]], ["to-number", ["get", "supported_far"]]],
      1,
    ],
    // The report has the same bands.
    bands: [
      [0.5, "#b2182b", "Under half"],
      [0.8, "#f0a080", "Less"],
      [1.25, "#dedbd2", "About the same"],
      [2, "#8fbddb", "More"],
      [Infinity, "#2166ac", "Over twice"],
    ],
  },
};

function blockTip(block: Properties): string[] {
  const title = [`Block ${textOf(block, "id")}`, textOf(block, "allowed_zone")].filter(Boolean).join(" · ");
  const homes = numberOf(block, "allowed_dwellings");
  if (homes === undefined) return [title, "No rule limits all of it"];
  return [
    title,
    `${counted(homes, "home")} allowed · ${limitLabel(textOf(block, "limited_by"))}`,
    `FAR ${fixed(numberOf(block, "allowed_far"), 2)} allowed, ${fixed(numberOf(block, "supported_far"), 2)} supported`,
  ];
}

const PROPERTIES = ["id", "allowed_dwellings", "allowed_far", "supported_far", "limited_by", "allowed_zone"];
const CLEAR = "rgba(0, 0, 0, 0)";
/** Keeps a block at a round limit in that limit's band, though tiles hold its figure less exactly. */
const ROUNDING = 1e-4;

export function rulesScene(site: Site, plan: Plan, show: RulesShow): Scene {
  const blocks = layerData(site, "runs", plan.id, "blocks", PROPERTIES);
  const land = rulesLand(site, plan, show === "rules");
  if (show === "rules") {
    return { layers: [...filled(blocks, CLEAR, blockTip), ...land.layers], legend: <MarkLegend marks={land.marks} /> };
  }
  const { title, note, property, bands, figure = ["to-number", ["get", property]] } = BANDINGS[show];
  const cases = bands.flatMap(([upTo, colour]) =>
    upTo === Infinity ? [colour] : [["<=", figure, upTo + ROUNDING], colour],
  );
  const colour = ["case", ["!=", ["typeof", ["get", property]], "number"], CLEAR, ...cases] as unknown as Expression;
  return {
    layers: [...filled(blocks, colour, blockTip), ...land.layers],
    legend: (
      <div class="legend banded" role="group" aria-label="Legend">
        <strong>{title}</strong>
        <Marks marks={bands.map(([, tint = CLEAR, label]): Mark => ["area", tint, label])} />
        <p class="hint">{note} Land with no limit has no colour.</p>
        <Marks marks={land.marks} />
      </div>
    ),
  };
}

import type { ExpressionSpecification as Expression } from "maplibre-gl";
import type { Level, Plan, Site } from "../api/types";
import { layerData, localData } from "../map/data";
import { aroundKept, keptMarks } from "../map/kept";
import {
  byUse,
  COOL,
  filled,
  hasId,
  INK,
  type Layer,
  lineWidth,
  litByUse,
  numberOf,
  outlined,
  type Properties,
  type Ramp,
  rampColour,
  textOf,
  WARM,
} from "../map/layers";
import { type Mark, MarkLegend, Marks, RampLegend, type Scene, spotlight, UseLegend } from "../map/Legend";
import { area, fixed, words } from "../ui/format";
import { labelOf } from "../uses";
import { ruledAreas, ruledBlocks } from "./rules";

export const SHOWS = [
  ["use", "Land use"],
  ["far", "FAR"],
  ["massing", "3D"],
  ["access", "Accessibility"],
  ["basins", "Basins"],
] as const;
export type Show = (typeof SHOWS)[number][0] | "streets";

const BASIN_COLOURS = ["#a9cbe0", "#f2cf8f", "#b5d8a4", "#e8b4c8", "#c5bde8", "#9bd6cb", "#f3b79c"] as const;
const BASIN_EDGE = "#6d7884";
const CLOSED_BASIN = "#dcdbd6";

function lotTip(lot: Properties): string[] {
  return [
    `${labelOf(textOf(lot, "use"))} · block ${textOf(lot, "block_id")}`,
    `${area(numberOf(lot, "area_m2"))} · FAR ${fixed(numberOf(lot, "far"), 1)} · ${fixed(numberOf(lot, "height_m"))} m high`,
  ];
}

function keptTip(lot: Properties): string[] {
  return [
    `${words(textOf(lot, "protected"))} · block ${textOf(lot, "block_id")}`,
    `${area(numberOf(lot, "area_m2"))} · kept as it is`,
  ];
}

const layerOf = (site: Site, plan: Plan, layer: string, properties: string[]) =>
  layerData(site, "runs", plan.id, layer, properties);

const lotsOf = (site: Site, plan: Plan) =>
  layerOf(site, plan, "lots", ["block_id", "use", "area_m2", "far", "height_m", "protected"]);

export function landUseLayers(site: Site, plan: Plan): Layer[] {
  const lots = lotsOf(site, plan);
  return aroundKept(lots, byUse(lots, "use", lotTip, spotlight.value), keptTip);
}

function far(site: Site, plan: Plan): Scene {
  const ramp: Ramp = {
    title: "Floor-area ratio",
    colours: WARM,
    min: 0,
    max: Math.ceil(plan.summary.far.max) || 1,
    format: (value) => fixed(value, 1),
  };
  const lots = filled(lotsOf(site, plan), rampColour(ramp, ["get", "far"]), lotTip);
  return { layers: aroundKept(lotsOf(site, plan), lots, keptTip), legend: <RampLegend ramp={ramp} /> };
}

function massing(site: Site, plan: Plan): Scene {
  const mass: Layer = {
    data: lotsOf(site, plan),
    tip: lotTip,
    style: {
      id: "massing",
      type: "fill-extrusion",
      paint: {
        "fill-extrusion-color": litByUse("use", spotlight.value),
        "fill-extrusion-height": ["get", "height_m"],
      },
    },
  };
  const legend = (
    <UseLegend>
      <p class="hint">Whole lots, raised to their height; the tallest is {fixed(plan.summary.height_m.max)} m.</p>
    </UseLegend>
  );
  return { layers: aroundKept(mass.data, [mass], keptTip), legend };
}

function accessRamp(level: Level | undefined): Ramp {
  const title = `Accessibility, ${level ? words(level).toLowerCase() : "all tiers"}`;
  return { title, colours: COOL, min: 0, max: 1, format: (value) => fixed(value, 1) };
}

function blockAccess(site: Site, plan: Plan, level: Level | undefined): Scene {
  const property = level ? `access_${level}` : "access";
  const ramp = accessRamp(level);
  const tip = (block: Properties) => [
    `Block ${textOf(block, "id")}`,
    `Accessibility ${fixed(numberOf(block, property), 2)}`,
  ];
  const blocks = filled(layerOf(site, plan, "blocks", ["id", property]), rampColour(ramp, ["get", property]), tip);
  return { layers: blocks, legend: <RampLegend ramp={ramp} /> };
}

function streetAccess(site: Site, plan: Plan, level: Level): Scene {
  // Without the palest colour, which a thin line would vanish in.
  const ramp = { ...accessRamp(level), colours: COOL.slice(1) };
  const score: Expression = ["to-number", ["get", `score_${level}`]];
  const scored: Layer = {
    data: layerOf(site, plan, "segments", ["id", `score_${level}`]),
    tip: (segment) => [
      `Street segment ${textOf(segment, "id")}`,
      `Score ${fixed(numberOf(segment, `score_${level}`), 2)}`,
    ],
    style: {
      id: "score",
      type: "line",
      layout: { "line-cap": "round", "line-sort-key": score },
      paint: { "line-color": rampColour(ramp, score), "line-width": lineWidth(["+", 1, ["*", 4, score]]) },
    },
  };
  const blocks = filled(layerOf(site, plan, "blocks", ["id"]), "#ffffff", (block) => [`Block ${textOf(block, "id")}`]);
  return { layers: [...blocks, scored], legend: <RampLegend ramp={ramp} /> };
}

function basins(site: Site, plan: Plan, level: Level): Scene {
  const data = layerOf(site, plan, "basins", ["id", "level", "open"]);
  const blocks = layerOf(site, plan, "blocks", ["id", `basin_${level}`]);
  const ofLevel: Expression = ["==", ["get", "level"], level];
  const tint: Expression = ["to-color", ["at", ["%", ["get", "id"], BASIN_COLOURS.length], ["literal", BASIN_COLOURS]]];
  const tip = (block: Properties) => [`Block ${textOf(block, "id")}`, `In basin ${textOf(block, `basin_${level}`)}`];
  const colour: Expression = ["case", ["get", "open"], tint, CLOSED_BASIN];
  const layout = { "text-field": ["to-string", ["get", `basin_${level}`]] as Expression, "text-size": 10 };
  const layers: Layer[] = [
    { data, style: { id: "basins", type: "fill", filter: ofLevel, paint: { "fill-color": colour } } },
    ...filled(blocks, "rgba(0, 0, 0, 0)", tip),
    {
      data,
      style: {
        id: "basin-edges",
        type: "line",
        filter: ofLevel,
        paint: { "line-color": BASIN_EDGE, "line-width": lineWidth(0.7) },
      },
    },
    { data: blocks, style: { id: "basin-numbers", type: "symbol", layout, paint: { "text-color": INK } } },
  ];
  const marks: Mark[] = [
    ["area", BASIN_COLOURS[0], "Open basins, tinted and numbered"],
    ["area", CLOSED_BASIN, "Closed: too little free land"],
  ];
  return { layers, legend: <MarkLegend marks={marks} /> };
}

/** A plan's map, with its locked blocks and the selected one marked. */
export function planScene(
  site: Site,
  plan: Plan,
  show: Show,
  level: Level | undefined,
  selected: number | undefined,
): Scene {
  const locked = ruledBlocks(plan.policy);
  const areas = ruledAreas(plan.policy);
  const marks = keptMarks(plan.summary.protected_m2);
  if (locked.length + areas.length > 0) marks.push(["dashes", INK, "Locked or capped"]);
  const scene = {
    use: (): Scene => ({
      layers: landUseLayers(site, plan),
      legend: (
        <UseLegend>
          <Marks marks={marks} />
        </UseLegend>
      ),
    }),
    far: () => far(site, plan),
    massing: () => massing(site, plan),
    access: () => blockAccess(site, plan, level),
    streets: () => streetAccess(site, plan, level ?? "district"),
    basins: () => basins(site, plan, level ?? "district"),
  }[show]();
  const blocks = layerData(site, "sites", site.id, "blocks", ["id"]);
  if (locked.length && show === "use") scene.layers.push(...outlined("locked", blocks, hasId(locked), 1.5, [2, 1.5]));
  if (areas.length && show === "use") {
    const rings = localData("areas", { type: "MultiLineString", coordinates: areas });
    scene.layers.push(...outlined("areas", rings, ["all"], 1.5, [2, 1.5]));
  }
  if (selected) scene.layers.push(...outlined("selected", blocks, hasId([selected]), 2.5));
  return scene;
}

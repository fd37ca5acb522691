import type { ExpressionSpecification as Expression } from "maplibre-gl";
import type { Plan, Site } from "../api/types";
import { layerData } from "../map/data";
import { IS_PROTECTED } from "../map/kept";
import { INK, type Layer, lineWidth, litByUse, numberOf, type Properties, textOf } from "../map/layers";
import { spotlight } from "../map/Legend";
import { stacked } from "../site/tips";
import { counted, fixed, floorArea } from "../ui/format";

function tip(building: Properties): string[] {
  return [
    stacked(textOf(building, "use"), textOf(building, "ground_floor_use")),
    `${counted(numberOf(building, "storeys") ?? 0, "storey")} · ${fixed(numberOf(building, "height_m"))} m high · ${floorArea(numberOf(building, "floor_area_m2"))} of floor`,
  ];
}

const dataOf = (site: Site, plan: Plan) => layerData(site, "runs", plan.id, "buildings");

const IS_MIXED: Expression = ["!=", ["get", "use"], ["get", "ground_floor_use"]];

/** What a plan would build, outlined in its ground floor's use if that differs. */
export function footprints(site: Site, plan: Plan, filter: Expression): Layer[] {
  const data = dataOf(site, plan);
  const opacity: Expression = ["interpolate", ["linear"], ["zoom"], 12.5, 0, 14.5, 0.55];
  const walls = { "line-color": INK, "line-opacity": opacity, "line-width": lineWidth(0.45) };
  const shops = { "line-color": litByUse("ground_floor_use", spotlight.value), "line-width": lineWidth(0.8) };
  return [
    {
      data,
      tip,
      style: { id: "planned", type: "fill", filter, paint: { "fill-color": litByUse("use", spotlight.value) } },
    },
    { data, style: { id: "planned-walls", type: "line", filter, paint: walls } },
    {
      data,
      style: { id: "planned-shops", type: "line", minzoom: 13, filter: ["all", filter, IS_MIXED], paint: shops },
    },
  ];
}

/** The same in 3D, where a ground floor has its own colour. */
export function volumes(site: Site, plan: Plan, filter: Expression): Layer[] {
  const data = dataOf(site, plan);
  const height: Expression = ["to-number", ["get", "height_m"]];
  const storey: Expression = ["/", height, ["max", 1, ["to-number", ["get", "storeys"]]]];
  const part = (use: string, of: Expression, base: Expression | number, top: Expression): Layer => ({
    data,
    tip,
    style: {
      id: `raised-${use}`,
      type: "fill-extrusion",
      filter: of,
      paint: {
        "fill-extrusion-color": litByUse(use, spotlight.value),
        "fill-extrusion-base": base,
        "fill-extrusion-height": top,
      },
    },
  });
  return [
    part("ground_floor_use", ["all", filter, IS_MIXED], 0, storey),
    part("use", filter, ["case", IS_MIXED, storey, 0], height),
  ];
}

/** Of today's buildings, those that a layout of the whole site leaves standing. */
export function survivors(plan: Plan): Expression {
  return ["any", ["!", ["to-boolean", ["get", "block_id"]]], plan.summary.protected_m2 ? IS_PROTECTED : false];
}

/** Some of today's buildings, in 3D. */
export function standing(site: Site, filter: Expression): Layer[] {
  if (!site.today) return [];
  const paint = {
    "fill-extrusion-color": "#e4e1da",
    "fill-extrusion-height": ["to-number", ["get", "height_m"]] as Expression,
  };
  return [
    {
      data: layerData(site, "sites", site.id, "buildings"),
      style: { id: "standing", type: "fill-extrusion", filter, paint },
    },
  ];
}

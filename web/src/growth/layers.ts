import type { ExpressionSpecification as Expression } from "maplibre-gl";
import type { Plan, Site } from "../api/types";
import { layerData } from "../map/data";
import { hasId, INK, type Layer, lineWidth, numberOf, outlined, type Properties, textOf } from "../map/layers";
import { area, counted, words } from "../ui/format";

export const PASSED_OVER = "#7c8794";

function siteTip(site: Properties): string[] {
  const room = counted(Math.round(numberOf(site, "capacity_dwellings") ?? 0), "home");
  return [
    `${words(textOf(site, "kind"))} · ${site.chosen ? "chosen" : "passed over"}`,
    `${area(numberOf(site, "area_m2"))} · room for ${room}`,
  ];
}

/** The sites that answer to the pointer: those chosen and, on request, those passed over. */
export function siteLayers(site: Site, plan: Plan, all: boolean, selected: number | undefined): Layer[] {
  const data = layerData(site, "runs", plan.id, "opportunities", [
    "id",
    "kind",
    "area_m2",
    "capacity_dwellings",
    "chosen",
  ]);
  const chosen: Expression = ["==", ["get", "chosen"], true];
  const fill = { "fill-color": PASSED_OVER, "fill-opacity": ["case", chosen, 0, 0.35] as Expression };
  const edge = { "line-color": INK, "line-opacity": 0.6, "line-width": lineWidth(0.6), "line-dasharray": [2, 1.5] };
  const layers: Layer[] = [
    { data, tip: siteTip, style: { id: "sites", type: "fill", filter: all ? ["all"] : chosen, paint: fill } },
  ];
  if (all) layers.push({ data, style: { id: "passed-over", type: "line", filter: ["!", chosen], paint: edge } });
  return selected ? [...layers, ...outlined("selected-site", data, hasId([selected]), 2.5)] : layers;
}

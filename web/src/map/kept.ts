import type { ExpressionSpecification as Expression } from "maplibre-gl";
import { words } from "../ui/format";
import { landColour } from "./backdrop";
import type { Data } from "./data";
import { type Layer, lineWidth, only } from "./layers";
import type { Mark } from "./Legend";
import { PARK } from "./palette";

const EDGE = "#6f9470";

export const IS_PROTECTED: Expression = ["to-boolean", ["get", "protected"]];

/** Words the reason that a lot is not planned. */
export function keptLabel(reason: string): string {
  return reason === "excluded" ? "Excluded by a rule" : words(reason);
}

/** The legend's entry, if there is any such land. */
export function keptMarks(isAny: unknown): Mark[] {
  return isAny ? [["area", PARK, "Protected, and kept as it is"]] : [];
}

/** Protected land in the backdrop's colours, so that it is not taken for something planned. */
export function keptLand(data: Data, opacity: number, tip?: Layer["tip"]): Layer[] {
  // Land that a rule excludes is no park, and the rule's hatch marks it.
  const filter: Expression = ["all", IS_PROTECTED, ["!=", ["get", "protected"], "excluded"]];
  const fill = { "fill-color": landColour("protected"), "fill-opacity": opacity };
  const edge = { "line-color": EDGE, "line-width": lineWidth(0.4), "line-opacity": 0.6 };
  return [
    { data, tip, style: { id: "kept", type: "fill", filter: IS_PROTECTED, paint: fill } },
    { data, style: { id: "kept-edge", type: "line", minzoom: 13, filter, paint: edge } },
  ];
}

/** Leaves the protected features out of some layers, so that today's paths and buildings show there. */
export function aroundKept(data: Data, layers: readonly Layer[], tip?: Layer["tip"]): Layer[] {
  return [...keptLand(data, 0.2, tip), ...only(["!", IS_PROTECTED], layers)];
}

import { numberOf, type Properties, textOf } from "../map/layers";
import { area, counted, fixed, floorArea, words } from "../ui/format";
import { labelOf } from "../uses";

const estimate = (flag: unknown) => (flag === true ? " (estimated)" : "");

/** A building's use, and its ground floor's if that differs. */
export function stacked(use: string, ground: string): string {
  return !ground || ground === use ? labelOf(use) : `${labelOf(use)} over ${labelOf(ground).toLowerCase()}`;
}

function block(block: Properties): string[] {
  const [reason, use, far] = [
    textOf(block, "protected"),
    textOf(block, "observed_use"),
    numberOf(block, "observed_far"),
  ];
  const slope = numberOf(block, "slope_pct");
  const facts = [
    reason ? `Protected: ${words(reason).toLowerCase()}` : labelOf(use),
    area(numberOf(block, "area_m2")),
    far ? `FAR ${fixed(far, 2)}` : "",
    block.ptal ? `PTAL ${textOf(block, "ptal")}` : "",
    slope === undefined ? "" : `${fixed(slope)}% slope`,
  ];
  return [`Block ${textOf(block, "id")}`, facts.filter(Boolean).join(" · ")];
}

function building(building: Properties): string[] {
  const [use, ground] = [textOf(building, "use"), textOf(building, "ground_floor_use")];
  const storeys = counted(numberOf(building, "storeys") ?? 0, "storey") + estimate(building.storeys_estimated);
  return [
    `Building ${textOf(building, "id")}`,
    stacked(use, ground) + estimate(building.use_estimated),
    `${storeys} · ${fixed(numberOf(building, "height_m"))} m high · ${floorArea(numberOf(building, "floor_area_m2"))} of floor`,
  ];
}

/** What each feature of a site is, in words. The first line is a heading. */
export const TIPS = {
  block,
  building,
  place: (place: Properties) => [textOf(place, "name"), words(textOf(place, "kind"))].filter(Boolean),
  segment: (segment: Properties) => [
    `Street segment ${textOf(segment, "id")}`,
    [textOf(segment, "name"), `${fixed(numberOf(segment, "length_m"))} m`].filter(Boolean).join(" · "),
  ],
  repair: (repair: Properties) => [words(textOf(repair, "kind")), textOf(repair, "detail")],
};

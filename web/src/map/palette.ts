export const BUILDING = "#b9b2a6";
/** A building under a plan. */
export const FAINT_BUILDING = "#d8d4cb";
export const WATER = "#b5d5e6";
export const PARK = "#c6dfb4";
export const VACANT = "#e2cfb4";
export const RAILWAY = "#6c6f78";
export const MOTORWAY = "#dba677";
export const PAVED = "#dedde0";

/** By kind of context, or reason for protection. All are paler than any planned use. */
export const LAND_COLOURS = {
  water: WATER,
  park: PARK,
  playing_field: PARK,
  protected: PARK,
  allotments: "#d5e2b4",
  cemetery: "#c3d6bf",
  wood: "#afd0a4",
  farmland: "#e9ecd3",
  wetland: "#d2e5dc",
  nature_reserve: "#dbe8cc",
  golf_course: "#dbe8cc",
  brownfield: VACANT,
  construction: VACANT,
};

/** Land that a rule keeps clear. */
export const EXCLUDED = "#27496d";

/** For the rules that are drawn as outlines. They are dark, to show over zones. */
export const EDGE_COLOURS = ["#b3125f", "#16275e", "#00553a", "#7a2e00"];

/** For zones in their order, as in the report, and for an overlay's values. They are told apart when pale. */
export const AREA_COLOURS = [
  "#e69f00",
  "#3a8fd0",
  "#1b9e77",
  "#c0569b",
  "#b8a800",
  "#7059b8",
  "#d9602b",
  "#2bb0c4",
  "#7c9a2e",
  "#96663c",
];

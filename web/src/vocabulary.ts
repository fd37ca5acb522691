import type { Level } from "./api/types";

/** By kind of place, in reading order. */
export const PLACE_COLOURS = {
  shop: "#C8102E",
  food: "#F28E5B",
  school: "#2E9BDA",
  health: "#B052B8",
  park: "#2F8558",
  stop: "#8A8F98",
  station: "#1C2733",
};

/** By band of public transport access. Their names sort from the worst. */
export const PTAL_COLOURS = {
  "0": "#f4f2ec",
  "1a": "#fbd9c9",
  "1b": "#f7b3ab",
  "2": "#ee8a9d",
  "3": "#dc629c",
  "4": "#b8439b",
  "5": "#8c2f96",
  "6a": "#5f2083",
  "6b": "#331260",
};

/** The radius that a level starts with when it is switched on; 0 is unlimited. */
export const USUAL_RADIUS_M: Record<Level, number> = {
  city: 0,
  district: 2500,
  life_circle: 1200,
  community_cluster: 900,
  community: 350,
};

/** Coarse to fine. */
export const LEVELS = Object.keys(USUAL_RADIUS_M) as Level[];

/** What sites for growth are ranked by. */
export const GROWTH_WEIGHTS = [
  ["accessibility", "Accessibility"],
  ["services", "Near services"],
  ["away_from_industry", "Far from industry"],
  ["little_demolition", "Little demolition"],
  ["little_open_land", "Little open land"],
] as const;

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

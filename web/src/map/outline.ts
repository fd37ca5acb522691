import type { Position } from "./drawing";

/** The corners of the area being drawn, or undefined while none is. */
export interface Outline {
  corners?: Position[];
  setCorners: (corners: Position[] | undefined) => void;
}

export function polygonOf(corners: Position[]) {
  return { type: "Polygon", coordinates: [[...corners, ...corners.slice(0, 1)]] };
}

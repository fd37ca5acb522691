import type { Use } from "../api/types";
import { colourOf, landUses, remainder } from "../uses";
import { EXCLUDED } from "./palette";

const PATTERN_PX = 8;
export const PATTERN_SCALE = 2;

const DARK = "rgba(30, 30, 30, 0.3)";
const LIGHT = "rgba(255, 255, 255, 0.42)";

interface Hatch {
  path: string;
  ink: string;
  width?: number;
}

/** A hatch for each use but the first housing, which is plain, so that colour is never the only cue. */
const HATCHES: Omit<Hatch, "ink">[] = [
  { path: "M4 0V8" },
  { path: "M-2 2L2-2M0 8L8 0M6 10L10 6" },
  { path: "M0 4H8" },
  { path: "M2 2h.01M6 6h.01", width: 2 },
  { path: "M4 0V8M0 4H8" },
  { path: "M-2 6L2 10M0 0L8 8M6-2L10 2" },
  { path: "M0 0L8 8M0 8L8 0" },
  { path: "M2 4H6" },
  { path: "M4 2V6" },
  { path: "M0 6L4 2L8 6" },
  { path: "M2 2H6V6H2Z" },
  { path: "M2 4H6M4 2V6" },
  { path: "M2 0V8M6 0V8" },
  { path: "M0 2H8M0 6H8" },
  { path: "M4 4h.01", width: 3 },
];

function isDark(colour: string): boolean {
  const channel = (at: number) => parseInt(colour.slice(at, at + 2), 16);
  return 0.3 * channel(1) + 0.59 * channel(3) + 0.11 * channel(5) < 128;
}

export function hatch(use: Use): HTMLCanvasElement {
  const place = landUses.value.filter((other) => other !== remainder.value).indexOf(use);
  return tile({ path: "", ...HATCHES[place], ink: isDark(colourOf(use)) ? LIGHT : DARK });
}

/** Marks what was estimated. It is close, to show on a house. */
export const estimateHatch = () => tile({ path: "M-1 1L1-1M-1 5L5-1M-1 9L9-1M3 9L9 3M7 9L9 7", ink: "#fff", width: 1 });

/** Marks the land that a rule keeps clear. */
export const excludedHatch = () => tile({ path: "M-2 2L2-2M0 8L8 0M6 10L10 6", ink: EXCLUDED, width: 0.9 });

function tile({ path, ink, width = 0.8 }: Hatch): HTMLCanvasElement {
  const canvas = document.createElement("canvas");
  canvas.width = canvas.height = PATTERN_PX * PATTERN_SCALE;
  const pen = canvas.getContext("2d", { willReadFrequently: true });
  if (pen) {
    pen.scale(PATTERN_SCALE, PATTERN_SCALE);
    Object.assign(pen, { strokeStyle: ink, lineWidth: width, lineCap: width > 1 ? "round" : "butt" });
    pen.stroke(new Path2D(path));
  }
  return canvas;
}

import type { Use } from "../api/types";

const PATTERN_PX = 8;
export const PATTERN_SCALE = 2;

const DARK = "rgba(30, 30, 30, 0.3)";
const LIGHT = "rgba(255, 255, 255, 0.42)";

interface Hatch {
  path: string;
  ink: string;
  width?: number;
}

/** A hatch for each use, so that colour is never the only cue. Housing, the commonest, is plain. */
const HATCHES: Record<Use, Hatch> = {
  food: { path: "M4 0V8", ink: DARK },
  business: { path: "M-2 2L2-2M0 8L8 0M6 10L10 6", ink: LIGHT },
  education: { path: "M0 4H8", ink: DARK },
  green: { path: "M2 2h.01M6 6h.01", ink: LIGHT, width: 2 },
  office: { path: "M4 0V8M0 4H8", ink: LIGHT },
  residential: { path: "", ink: DARK },
  industrial: { path: "M-2 6L2 10M0 0L8 8M6-2L10 2", ink: DARK },
  transport: { path: "M0 0L8 8M0 8L8 0", ink: LIGHT },
};

export const hatch = (use: Use) => tile(HATCHES[use]);

/** Marks what was estimated. It is close, to show on a house. */
export const estimateHatch = () => tile({ path: "M-1 1L1-1M-1 5L5-1M-1 9L9-1M3 9L9 3M7 9L9 7", ink: "#fff", width: 1 });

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

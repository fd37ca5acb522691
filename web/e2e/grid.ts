export const GRID_STEP = 0.0009;

/** Looks at the middle crossroads of `grid(4)`, from where a block is 100 pixels wide. */
export const GRID_CAMERA = [2 * GRID_STEP, 2 * GRID_STEP, Math.log2((100 * 360) / GRID_STEP / 512), 0, 0].join("_");

/** A square grid of streets 100 m apart, with `side`² blocks. */
export function grid(side: number, properties: object = {}): object {
  const steps = Array.from({ length: side + 1 }, (_, i) => i * GRID_STEP);
  const lines = steps.flatMap((at) => [steps.map((x) => [x, at]), steps.map((y) => [at, y])]);
  const features = lines.map((coordinates) => ({
    type: "Feature",
    properties,
    geometry: { type: "LineString", coordinates },
  }));
  return { type: "FeatureCollection", features };
}

/** A closed ring, in blocks from the grid's corner. */
export function box(west: number, south: number, east: number, north: number): number[][] {
  const corners = [
    [west, south],
    [east, south],
    [east, north],
    [west, north],
    [west, south],
  ];
  return corners.map((corner) => corner.map((blocks) => blocks * GRID_STEP));
}

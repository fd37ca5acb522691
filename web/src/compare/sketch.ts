import { parseObject } from "../address";

export type Position = [number, number];

/** Streets drawn on a site, and the ids of its segments to close. */
export interface Sketch {
  add: Position[][];
  remove: number[];
}

function listOf(value: unknown): unknown[] {
  return Array.isArray(value) ? value : [];
}

function isPosition(value: unknown): value is Position {
  return listOf(value).length === 2 && listOf(value).every(Number.isFinite);
}

/** Reads a sketch from an address, leaving out whatever is malformed. */
export function parseSketch(text: string | undefined): Sketch {
  const { add, remove } = parseObject(text);
  return {
    add: listOf(add).map((line) => listOf(line).filter(isPosition)),
    remove: listOf(remove).filter((id): id is number => Number.isInteger(id)),
  };
}

/** The lines that have two points or more. */
export function drawnLines({ add }: Sketch): Position[][] {
  return add.filter((line) => line.length > 1);
}

/** The point of the lines that is nearest to a position, on the plane that touches the globe there. */
export function nearestOn(lines: readonly (readonly number[][])[], [lon, lat]: Position): Position {
  const shrink = Math.cos((lat * Math.PI) / 180);
  let best = { x: 0, y: 0, distance: Infinity };
  for (const line of lines) {
    const points = line.map(([x = 0, y = 0]) => ({ x: (x - lon) * shrink, y: y - lat }));
    for (const [i, a] of points.entries()) {
      const b = points[i + 1] ?? a;
      const [dx, dy] = [b.x - a.x, b.y - a.y];
      const t = Math.min(Math.max(-(a.x * dx + a.y * dy) / (dx * dx + dy * dy) || 0, 0), 1);
      const [x, y] = [a.x + t * dx, a.y + t * dy];
      if (Math.hypot(x, y) < best.distance) best = { x, y, distance: Math.hypot(x, y) };
    }
  }
  return [lon + best.x / shrink, lat + best.y];
}

import { localData } from "./data";
import { INK, type Layer } from "./layers";

export type Position = [number, number];

export const DRAWN = "#00b7d4";

/** To about a centimetre, which keeps an address short. */
export function rounded([lon, lat]: Position): Position {
  return [Number(lon.toFixed(7)), Number(lat.toFixed(7))];
}

/** Lines that the user is drawing, with a dot at each point. */
export function drawing(drawn: Position[][]): Layer[] {
  const lines = localData("drawn", { type: "MultiLineString", coordinates: drawn.filter((line) => line.length > 1) });
  const points = localData("drawn-points", { type: "MultiPoint", coordinates: drawn.flat() });
  const layout = { "line-cap": "round", "line-join": "round" } as const;
  const dot = { "circle-radius": 3, "circle-color": "#ffffff", "circle-stroke-color": INK, "circle-stroke-width": 1.5 };
  return [
    { data: lines, style: { id: "drawn-halo", type: "line", layout, paint: { "line-color": INK, "line-width": 6 } } },
    { data: lines, style: { id: "drawn", type: "line", layout, paint: { "line-color": DRAWN, "line-width": 3.5 } } },
    { data: points, style: { id: "drawn-points", type: "circle", paint: dot } },
  ];
}

import { api, body, byId, root, send } from "../api/client";
import type { Schemas } from "../api/types";
import { parsePoints, type Point } from "./costs";

/** More dots than this would add nothing to a scatter but time. */
const DRAWN_SAMPLES = 20_000;

export type Solution = Schemas["Solution"] & Point;

/** All that a finished study's figures are drawn from. */
export interface Findings {
  points: Point[];
  front: Solution[];
  pareto: Schemas["Pareto"];
  correlations: Schemas["Correlations"];
  sensitivity: Schemas["Sensitivity"];
}

/** The CSV is a fraction of the size of the same samples in JSON, and can be left half read. */
async function firstPoints(id: string, signal: AbortSignal): Promise<Point[]> {
  const response = await send(new Request(`${root}/v1/studies/${id}/samples.csv`, { signal }));
  const reader = response.body?.pipeThrough(new TextDecoderStream()).getReader();
  const lines = [""];
  while (reader && lines.length <= DRAWN_SAMPLES + 1) {
    const { done, value } = await reader.read();
    if (done) break;
    lines.push(...`${lines.pop() ?? ""}${value}`.split("\n"));
  }
  await reader?.cancel();
  return parsePoints(lines.slice(0, DRAWN_SAMPLES + 1));
}

export async function loadFindings(id: string, signal: AbortSignal): Promise<Findings> {
  const [points, pareto, correlations, sensitivity] = await Promise.all([
    firstPoints(id, signal),
    body(api.GET("/v1/studies/{id}/pareto", byId(id, signal))),
    body(api.GET("/v1/studies/{id}/correlations", byId(id, signal))),
    body(api.GET("/v1/studies/{id}/sensitivity", byId(id, signal))),
  ]);
  const front = pareto.solutions.filter((solution): solution is Solution => solution.costs !== null);
  return { points, front, pareto, correlations, sensitivity };
}

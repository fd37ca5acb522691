import { api } from "../api/client";
import { isDraft } from "../api/drafts";
import { isGoing } from "../api/jobs";
import { everyItem } from "../api/lists";
import type { Run } from "../api/types";
import { when } from "../ui/format";

/** The runs that were made on purpose, by anyone. One that has just been kept may not have finished. */
export async function keptRuns(id: string, signal: AbortSignal): Promise<Run[]> {
  const runs = await everyItem((query) => api.GET("/v1/sites/{id}/runs", { params: { path: { id }, query }, signal }));
  return runs.filter((run) => (run.status === "succeeded" || isGoing(run)) && !isDraft(run));
}

export function runChoice(run: Run): [id: string, label: string] {
  return [run.id, run.name || `Unnamed plan, ${when(run.created_at)}`];
}

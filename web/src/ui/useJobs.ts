import { byId } from "../api/client";
import { follow, type Look } from "../api/jobs";
import { everyItem, type Page } from "../api/lists";
import type { Job } from "../api/types";
import { useLoad } from "./hooks";

/** The API's routes for one kind of job. */
export interface JobRoutes<T> {
  list: (options: {
    params: { path: { id: string }; query: object };
    signal: AbortSignal;
  }) => Promise<{ data?: Page<T> }>;
  look: Look<T>;
  cancel: (options: ReturnType<typeof byId>) => Promise<unknown>;
}

/** Lists a site's jobs of one kind, and follows the chosen one, or else the newest that succeeded. */
export function useJobs<T extends Job>(routes: JobRoutes<T>, siteId: string, chosen: string | undefined) {
  const list = useLoad([siteId, chosen], ({ signal }) =>
    everyItem((query) => routes.list({ params: { path: { id: siteId }, query }, signal })),
  );
  const id = chosen ?? list.latest?.find(({ status }) => status === "succeeded")?.id;
  const job = useLoad([id], id !== undefined && ((watcher) => follow(id, routes.look, watcher)));
  const cancel = () => routes.cancel(byId(id ?? "")).then(list.retry);
  return { list, id, job, cancel };
}

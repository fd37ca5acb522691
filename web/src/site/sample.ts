import { api, body } from "../api/client";
import { everyItem } from "../api/lists";
import type { Site } from "../api/types";

function isSample(site: Site): boolean {
  return site.name === "Sample town (made up)" && site.parent_id === null && site.crs === "local";
}

/** The server's sample town, made if it has none. Looking first lets a read-only key open it. */
export async function sampleTown(): Promise<Site> {
  const sites = await everyItem((query) => api.GET("/v1/sites", { params: { query } }));
  // With the key that `frontage demo` uses, it and any number of tabs make one town between them.
  const params = { header: { "Idempotency-Key": "frontage-demo" } };
  return sites.findLast(isSample) ?? body(api.POST("/v1/sites", { params, body: { sample: true } }));
}

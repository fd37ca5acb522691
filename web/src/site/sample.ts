import { api, body } from "../api/client";
import { readOnly } from "../api/key";
import { everyItem } from "../api/lists";
import { Problem } from "../api/problem";
import type { Site } from "../api/types";

function isSample(site: Site): boolean {
  return site.name === "Sample town (made up)" && site.parent_id === null && site.crs === "local";
}

/** The server's sample town, made if it has none. Looking first lets a read-only key open it. */
export async function sampleTown(): Promise<Site> {
  const sites = await everyItem((query) => api.GET("/v1/sites", { params: { query } }));
  const town = sites.findLast(isSample);
  if (town) return town;
  if (readOnly.peek()) throw new Problem("This server has no sample town yet, and a read-only key cannot make it.");
  // With the key that `frontage demo` uses, it and any number of tabs make one town between them.
  const params = { header: { "Idempotency-Key": "frontage-demo" } };
  return body(api.POST("/v1/sites", { params, body: { sample: true } }));
}

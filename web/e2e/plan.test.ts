import type { FeatureCollection } from "geojson";
import type { Route } from "playwright-core";
import { expect, test } from "vitest";
import type { Schemas } from "../src/api/types";
import { addressed, eventually, pick, press, settled, statuses, visit } from "./browser";
import { grid, GRID_CAMERA } from "./grid";
import { needsBrowser } from "./needs";
import { call, startService } from "./service";

needsBrowser();

test("a late answer moves nobody, a drawn area is locked, and a crashed tab's draft is deleted", async () => {
  const key = "a-full-key-for-this-test";
  const service = await startService("--api-key", key);
  const site = await call(`${service}/v1/sites`, { network: grid(4) }, key);
  const runs = `${service}/v1/sites/${site.id}/runs`;
  const orphan = await call(runs, { name: "Workbench draft" }, key);
  const { page, faults } = await visit(service, `/#explore?site=${site.id}`);
  await page.evaluate((entry) => localStorage.setItem(entry, "0"), `frontage.draft ${service} ${orphan.id}`);
  await page.getByLabel("API key", { exact: true }).fill(key);
  await press(page, "Continue");

  // The request for a study is held until the user has gone to Plan.
  const held = new Promise<Route>((hold) => void page.route("**/studies", hold));
  await page.getByLabel("Policies to try").fill("5");
  await press(page, "Start the study");
  const request = await held;
  await page.goto(`${service}/#plan?site=${site.id}&at=${GRID_CAMERA}`);
  await page.getByRole("heading", { name: "Locks" }).click();
  await Promise.all([
    page.waitForEvent("requestfinished", (done) => done.url().endsWith("/studies")),
    request.continue(),
  ]);

  // Around the middles of the two blocks to the north-east of the grid's middle.
  await press(page, "Draw an area");
  await settled(page);
  for (const [east, north] of [
    [10, 10],
    [190, 10],
    [190, 90],
    [10, 90],
  ] as const)
    await pick(page, east, north);
  await page.getByLabel("Lock the use").selectOption("green");
  await page.getByLabel("Lock the FAR").fill("0.7");
  await press(page, "Lock the area");
  await eventually(() => addressed(page.url(), "edits")).toContain("within");
  await settled(page);
  expect(addressed(page.url(), "study")).toBe("");

  const listed = async () => (await call<Schemas["RunList"]>(runs, undefined, key)).items;
  const plan = (await listed()).find(({ policy }) => policy.blocks?.length);
  const lots = await call<FeatureCollection>(`${service}/v1/runs/${plan?.id ?? ""}/lots`, undefined, key);
  const locked = lots.features.filter(({ properties }) => properties?.far === 0.7);
  expect(locked.map(({ properties }) => properties?.use as unknown)).toEqual(["green", "green"]);
  await eventually(async () => (await listed()).map(({ id }) => id)).not.toContain(orphan.id);
  // Chromium logs the refusal that asks for a key.
  expect(statuses(faults)).toEqual(["401"]);
});

import { expect, test } from "vitest";
import type { Schemas } from "../src/api/types";
import { addressed, eventually, press, visit } from "./browser";
import { grid } from "./grid";
import { needsBrowser } from "./needs";
import { call, startService, underPrefix } from "./service";

needsBrowser();

test("the sample town and a kept plan are found behind any number of newer ones", async () => {
  const service = await underPrefix(await startService(), "/planning");
  const sites = `${service}/v1/sites`;
  const town = await call(sites, { sample: true });
  let site = town;
  for (let i = 0; i < 13; i++) site = await call(sites, { network: grid(1) });
  const runs = `${sites}/${site.id}/runs`;
  await call(runs, { name: "The oldest" });
  await Promise.all(Array.from({ length: 200 }, () => call(runs, { name: "Workbench draft" })));
  const { page, faults } = await visit(service);

  await press(page, "Open the sample town");
  await eventually(() => addressed(page.url(), "site")).not.toBe("");
  expect(addressed(page.url(), "site")).toBe(town.id);
  expect((await call<Schemas["SiteList"]>(sites)).items).toHaveLength(14);

  await page.goto(`${service}/#plan?site=${site.id}`);
  const choices = page.getByLabel("Plan to start from").locator("option");
  await eventually(() => choices.allTextContents()).toEqual(["The default policy", "The oldest"]);
  expect(faults).toEqual([]);
});

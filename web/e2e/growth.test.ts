import type { FeatureCollection, MultiPolygon } from "geojson";
import { expect, test } from "vitest";
import type { Run, Schemas, Site } from "../src/api/types";
import type { Opportunity } from "../src/growth/sites";
import { fixed } from "../src/ui/format";
import { eventually, figures, pick, press, row, settled, shareOfMap, visit } from "./browser";
import { COLOURS } from "./colours";
import { needsBrowser } from "./needs";
import { planned } from "./planned";
import { call, startService } from "./service";

needsBrowser();

/** A camera on the middle of a site's corners, which is inside it if it is convex. */
function cameraOn({ coordinates }: MultiPolygon): string {
  const corners = coordinates[0]?.[0]?.slice(1) ?? [];
  const mean = (axis: number) => corners.reduce((sum, corner) => sum + (corner[axis] ?? 0), 0) / corners.length;
  return [mean(0), mean(1), 16, 0, 0].join("_");
}

test("the sample town grows by phases, and a site is explained, struck and added", async () => {
  const service = await startService();
  const site = await call<Site>(`${service}/v1/sites`, { sample: true });
  const { page, faults } = await visit(service);
  const after = (act: () => Promise<unknown>) => planned(page, service, act);
  const sitesOf = async ({ id }: Run) =>
    (await call<FeatureCollection>(`${service}/v1/runs/${id}/opportunities`)).features as Opportunity[];

  const first = await after(() => page.goto(`${service}/#plan?site=${site.id}`));
  expect((first.posted.growth?.dwellings ?? 0) / (site.today?.dwellings ?? 0)).toBeCloseTo(0.05, 2);
  const { run } = await after(() => page.getByLabel("Homes to add").fill("200"));
  expect(run.summary?.growth?.dwellings).toBeCloseTo(200, -1);
  expect((await figures(page, "Result"))["New homes"]).toBe(fixed(run.summary?.growth?.dwellings));
  const { today, grown } = await call<Schemas["Indicators"]>(`${service}/v1/runs/${run.id}/indicators`);
  await eventually(() => row(page, "Before and after", "Dwellings")).toEqual(
    [today, grown].map((town) => fixed(town?.capacity?.dwellings)),
  );

  const housing: number[] = [];
  for (const phase of ["0", "1", "3"]) {
    await page.getByLabel("Phase shown").fill(phase);
    await settled(page);
    housing.push(await shareOfMap(page, COLOURS.residential));
  }
  const [none = 0, some = 0, all = 0] = housing;
  expect(some).toBeGreaterThan(none);
  expect(all).toBeGreaterThan(some);

  const [largest] = (await sitesOf(run))
    .filter(({ properties }) => properties.chosen)
    .toSorted((a, b) => b.properties.area_m2 - a.properties.area_m2);
  if (!largest) throw new Error("No site was chosen.");
  await page.goto(
    `${service}/#plan?site=${site.id}&edits={"growth":{"dwellings":200,"phases":3}}&at=${cameraOn(largest.geometry)}`,
  );
  await page.reload();
  await settled(page);
  await pick(page, 0, 0);
  expect(await page.getByRole("region", { name: "Site for growth" }).innerText()).toContain(largest.properties.reason);
  const struck = await after(() => press(page, "Strike this site"));
  expect(struck.posted.growth?.strike).toEqual([{ within: largest.geometry }]);
  await eventually(async () => (await figures(page, "Site for growth")).Outcome).toBe("Passed over");
  await press(page, "Put it back");
  await eventually(async () => (await figures(page, "Site for growth")).Outcome).toBe("Chosen");

  await press(page, "Draw a site");
  for (const [east, north] of [
    [-60, -60],
    [60, -60],
    [60, 60],
    [-60, 60],
  ] as const)
    await pick(page, east, north);
  const added = await after(() => press(page, "Add the site"));
  expect((await sitesOf(added.run)).map(({ properties }) => properties.kind)).toContain("added");
  expect(faults).toEqual([]);
});

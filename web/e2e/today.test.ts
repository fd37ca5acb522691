import type { FeatureCollection } from "geojson";
import { expect, test } from "vitest";
import type { Run, Schemas, Site } from "../src/api/types";
import { BUILDING, PARK, WATER } from "../src/map/palette";
import { fixed, percent, roughly } from "../src/ui/format";
import { addressed, eventually, figures, pick, press, row, settled, shareOfMap, visit } from "./browser";
import { COLOURS } from "./colours";
import { box, grid, GRID_CAMERA } from "./grid";
import { needsBrowser } from "./needs";
import { call, startService } from "./service";

needsBrowser();

/** The streets of `grid(4)` in OpenStreetMap's XML, with a park, a pond and flats around the middle crossroads. */
function extract(): string {
  const nodes = new Map<string, number>();
  let ways = 0;
  const way = (points: number[][], tags: Record<string, string>) => {
    const refs = points.map(([lon = 0, lat = 0]) => {
      const at = `lon="${lon}" lat="${lat}"`;
      if (!nodes.has(at)) nodes.set(at, nodes.size + 1);
      return `<nd ref="${nodes.get(at) ?? 0}"/>`;
    });
    const written = Object.entries(tags).map(([key, value]) => `<tag k="${key}" v="${value}"/>`);
    return `<way id="${++ways}">${[...refs, ...written].join("")}</way>`;
  };
  const { features } = grid(4) as { features: { geometry: { coordinates: number[][] } }[] };
  const all = [
    ...features.map(({ geometry }) => way(geometry.coordinates, { highway: "residential", name: "&lt;b&gt;Grid" })),
    way(box(2.02, 2.02, 2.98, 2.98), { leisure: "park" }),
    way(box(1.1, 2.1, 1.9, 2.9), { natural: "water" }),
    way(box(2.2, 1.2, 2.8, 1.8), { building: "apartments", "building:levels": "5", shop: "bakery" }),
  ];
  return `<osm version="0.6">${[...[...nodes].map(([at, id]) => `<node id="${id}" ${at}/>`), ...all].join("\n")}</osm>`;
}

test("one extract shows the place as it is, and its park is kept until that is unticked", async () => {
  const service = await startService();
  const { page, faults, requested } = await visit(service);
  const file = { name: "Gridton.osm", mimeType: "text/xml", buffer: Buffer.from(extract()) };
  await page.locator("[type=file]").setInputFiles(file);
  await press(page, "Create the site");
  await page.getByRole("heading", { level: 1, name: "Gridton", exact: true }).waitFor();
  const site = addressed(page.url(), "site");
  await page.goto(`${service}/#site?site=${site}&at=${GRID_CAMERA}`);
  await page.reload();
  await settled(page);

  // A block is 100 pixels wide, so the pond has 80² and the flats 60².
  const { width = 0, height = 0 } = (await page.locator(".map canvas").boundingBox()) ?? {};
  expect(((await shareOfMap(page, WATER)) * width * height) / 80 ** 2).toBeCloseTo(1, 0.7);
  expect(((await shareOfMap(page, BUILDING)) * width * height) / 60 ** 2).toBeCloseTo(1, 0.7);
  expect(await page.locator(".map-credit").innerText()).toBe("© OpenStreetMap contributors");
  expect(requested.filter((url) => /\/(repairs|buildings)$/.test(url))).toEqual([]);
  await pick(page, 50, -50);
  expect(await page.getByRole("region", { name: "Building 1" }).innerText()).toMatch(
    /Residential over business\s+5 storeys ·/,
  );

  await page.goto(
    `${service}/#plan?site=${site}&at=${GRID_CAMERA}&edits={"growth":null,"land_shares":{"residential":1}}`,
  );
  await page.getByText("of protected land is kept").waitFor();
  await settled(page);
  expect(await page.locator(".map-credit").isVisible()).toBe(true);
  expect(await shareOfMap(page, WATER)).toBeGreaterThan(0.005);
  expect(await shareOfMap(page, PARK)).toBeGreaterThan(0.012);
  await pick(page, 50, 50);
  await page.getByRole("rowheader", { name: "Park (kept)" }).waitFor();
  await page.getByLabel("Keep parks and other protected land").uncheck();
  await page.getByRole("rowheader", { name: "Residential" }).waitFor();
  await settled(page);
  expect(await shareOfMap(page, PARK)).toBeLessThan(0.005);
  expect(faults).toEqual([]);
});

test("a layer of buildings is known by its name, and read by the attribute that is named", async () => {
  const service = await startService();
  const { page, faults } = await visit(service);
  const geometry = { type: "Polygon", coordinates: [box(0.2, 0.2, 0.8, 0.8)] };
  const footprints = { type: "FeatureCollection", features: [{ type: "Feature", properties: { etg: 7 }, geometry }] };
  await page.locator("[type=file]").setInputFiles(
    Object.entries({ footprints, streets: grid(2) }).map(([name, layer]) => ({
      name: `${name}.geojson`,
      mimeType: "application/json",
      buffer: Buffer.from(JSON.stringify(layer)),
    })),
  );
  await page.getByText("Attributes to read").click();
  await page.getByLabel("Storeys", { exact: true }).fill("etg");
  await press(page, "Create the site");
  expect((await figures(page, "Today")).Buildings).toBe("1");
  const { features } = await call<FeatureCollection>(`${service}/v1/sites/${addressed(page.url(), "site")}/buildings`);
  expect(features[0]?.properties).toMatchObject({ storeys: 7, storeys_estimated: false });
  expect(faults).toEqual([]);
});

test("the sample town's figures for today are the API's, in Site, Plan and Compare", async () => {
  const service = await startService();
  const site = await call<Site>(`${service}/v1/sites`, { sample: true });
  const run = await call<Run>(`${service}/v1/sites/${site.id}/runs`, { preset: "practical" });
  const { capacity, today } = await call<Schemas["Indicators"]>(`${service}/v1/runs/${run.id}/indicators`);
  const { far } = await call<Schemas["Agreement"]>(`${service}/v1/runs/${run.id}/agreement`);
  const { page, faults, requested } = await visit(service, `/#site?site=${site.id}`);

  expect(today?.capacity?.jobs).toBeGreaterThan(1000);
  await eventually(() => figures(page, "Today")).toEqual({
    Buildings: fixed(site.today?.building_count),
    "Floor area, m²": fixed(site.today?.floor_area_m2),
    Homes: roughly(site.today?.dwellings),
    Residents: roughly(site.today?.residents),
    Jobs: roughly(today?.capacity?.jobs),
  });
  expect((await row(page, "Today", "School"))[0]).toBe(percent(today?.housing_near?.school?.within_400_m, 0));
  expect(await page.locator(".map-credit").count()).toBe(0);
  for (const [map, key] of Object.entries({
    FAR: "ratio today",
    Height: "Storeys estimated",
    Places: "Station",
    "Land use": "Use estimated",
  })) {
    await page.getByLabel(map, { exact: true }).check();
    await page.getByRole("group", { name: "Legend" }).getByText(key).waitFor();
  }
  await settled(page);
  expect(await shareOfMap(page, COLOURS.industrial)).toBeGreaterThan(0.001);
  await page.getByRole("heading", { name: "Repairs" }).click();
  await page.getByRole("button", { name: "Lines merged" }).click();
  await eventually(() => requested.filter((url) => url.endsWith("/repairs")).length).toBe(1);

  await press(page, "Plan this site");
  await page.getByLabel("Lay the whole site out afresh").check();
  await eventually(() => row(page, "Homes, jobs and walks", "Jobs")).toEqual([
    roughly(today?.capacity?.jobs),
    fixed(capacity.jobs),
  ]);
  await page.goto(`${service}/#compare?site=${site.id}&mode=observed`);
  expect(await figures(page, "Density")).toMatchObject({
    "Mean FAR, today": far?.observed_mean.toFixed(2),
    "Rank correlation": fixed(far?.spearman, 2),
  });
  expect(faults).toEqual([]);
});

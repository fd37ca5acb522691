import { expect, test } from "vitest";
import type { Site } from "../src/api/types";
import { addressed, eventually, press, row, settled, shareOfMap, statuses, visit } from "./browser";
import { box, grid } from "./grid";
import { needsBrowser } from "./needs";
import { call, startService } from "./service";

needsBrowser();

function file(name: string, layer: object) {
  return { name: `${name}.geojson`, mimeType: "application/json", buffer: Buffer.from(JSON.stringify(layer)) };
}

/** A zone for each column of blocks of `grid(4)`. */
function zoning(...codes: string[]) {
  const features = codes.map((zone, i) => ({
    type: "Feature",
    properties: { zone },
    geometry: { type: "Polygon", coordinates: [box(i, 0, i + 1, 4)] },
  }));
  return file("zoning", { type: "FeatureCollection", features });
}

test("a site gets its own uses, and its zoning is mapped to them and replaced", async () => {
  const label = "<b>Homes</b>";
  const service = await startService();
  const { page, faults } = await visit(service);
  await page.locator("[type=file]").setInputFiles(file("streets", grid(4)));
  await page.getByText("Land uses", { exact: true }).click();
  for (const place of [8, 7, 5, 3, 1]) await press(page, `Remove use ${place}`);
  await page.getByLabel("Label of use 3").fill(label);
  await page.getByLabel("Colour of use 3").fill("#12ab9c");
  await page.getByLabel("Name of use 3").fill("green");
  await press(page, "Create the site");
  expect(await page.locator(".use-rows li").nth(2).getByRole("alert").innerText()).toContain("listed twice");
  await page.getByLabel("Name of use 3").fill("homes");

  await page.locator("[type=file]").setInputFiles(zoning("Residential", "Residential", "Residential", "Q7"));
  expect(await page.getByLabel("Use of Residential").inputValue()).toBe("homes");
  await page.getByLabel("Use of Q7").selectOption("green");
  await press(page, "Create the site");
  await press(page, "Plan this site");
  const site = () => call<Site>(`${service}/v1/sites/${addressed(page.url(), "site")}`);
  expect((await site()).uses.map(({ name }) => name)).toEqual(["business", "green", "homes"]);
  expect((await site()).observed?.shares.green).toBeCloseTo(0.25, 1);

  await page.getByLabel(`${label} share of land, in percent`).fill("80");
  await eventually(async () => (await row(page, "Shares", label))[1]).toBe("80.0%");
  await settled(page);
  expect(await page.locator(".legend-uses button").allInnerTexts()).toEqual(["Business", "Green", label]);
  expect(await shareOfMap(page, "#12ab9c")).toBeGreaterThan(0.05);

  await press(page, "Site");
  await press(page, "Replace it");
  await page.locator("[type=file]").setInputFiles(zoning("Q7", "Q7", "Residential", "Residential"));
  await page.getByLabel("Use of Q7").selectOption("business");
  await press(page, "Replace the layer");
  await eventually(async () => (await row(page, "By use", "Business"))[1]).toBe("50%");
  expect(statuses(faults)).toEqual(["422"]);
});

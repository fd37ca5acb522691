import { expect, test } from "vitest";
import { barriers } from "./axe";
import { addressed, eventually, figures, press, row, settled, statuses, visit } from "./browser";
import { box, grid } from "./grid";
import { needsBrowser } from "./needs";
import { planned } from "./planned";
import { startService } from "./service";

needsBrowser();

const file = (name: string, text: string) => ({ name, mimeType: "text/plain", buffer: Buffer.from(text) });
const area = (ring: number[][], properties: object) => ({
  type: "Feature",
  properties,
  geometry: { type: "Polygon", coordinates: [ring] },
});

test("zoning and a table of limits say what is allowed, and what a change would add", async () => {
  const service = await startService();
  const { page, faults } = await visit(service);
  const flats = JSON.stringify(area(box(1.1, 1.1, 1.5, 1.5), { use: "residential", storeys: 2 }));
  await page
    .locator("[type=file]")
    .setInputFiles([file("streets.json", JSON.stringify(grid(2))), file("buildings.json", flats)]);
  await press(page, "Create the site");
  await press(page, "Add overlays");
  const features = [area(box(0, 0, 1, 2), { zone: "W" }), area(box(1, 0, 2, 2), { zone: "E" })];
  await page
    .locator("dialog [type=file]")
    .setInputFiles(file("zoning.json", JSON.stringify({ type: "FeatureCollection", features })));
  await press(page, "Create the site");
  await page.getByRole("group", { name: "Legend" }).getByText("zoning, by zone").waitFor();
  await press(page, "Plan this site");

  await page.getByText("Rules by area").click();
  const csv = page.getByLabel("Add rules from a CSV");
  await csv.setInputFiles(file("rules.csv", "zone,max_far\nW,tall\n"));
  await page.locator(".field-error", { hasText: "tall" }).waitFor();
  await csv.setInputFiles(file("rules.csv", "zone,max_far\nW,1\nE,0.5\n"));
  // Each zone has two blocks of 88.2 m by 87.5 m. One holds 85 homes of 90 m² at FAR 1, and 42 at 0.5.
  await eventually(() => figures(page, "What the rules allow")).toMatchObject({ "Homes allowed": "254" });
  await press(page, "Keep…");
  await page.getByLabel("Name", { exact: true }).fill("As zoned");
  await press(page, "Keep the plan");
  await eventually(() => addressed(page.url(), "run")).not.toBe("");
  await page.reload();

  // The rules outlast a layout, whose own settings growth is not sent.
  await planned(page, service, () => page.getByLabel("Lay the whole site out afresh").check());
  await page.getByText("Floor area", { exact: true }).first().click();
  await planned(page, service, () => page.getByLabel("Mean FAR").fill("0.6"));
  await page.getByText("Rules by area").click();
  await press(page, "zoning E");
  await planned(page, service, () => page.getByLabel("Max FAR", { exact: true }).fill("1"));
  const { posted, run } = await planned(page, service, () => page.getByLabel("Add to the town that is there").check());
  expect(posted).not.toHaveProperty("mean_far");
  expect(run.warnings.join()).not.toContain("growth does not use");
  await page.getByRole("radio", { name: "Rules" }).check();
  await page.getByLabel("Against access").check();
  await settled(page);
  expect(await barriers(page)).toEqual([]);

  await press(page, "Compare");
  await eventually(() => row(page, "Homes that the rules allow", "zoning E")).toEqual(["84", "170", "+86"]);
  expect(statuses(faults)).toEqual(["422"]);
});

import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { USE_COLOURS } from "./vocabulary";

test("a downloaded GeoPackage has the colours of the page's maps", () => {
  const source = readFileSync(new URL("../../internal/layer/geopackage/style.go", import.meta.url), "utf8");
  const pairs = [...source.matchAll(/"(\w+)": +"(#\w{6})"/g)].map(([, use, colour]) => [use, colour]);
  expect(Object.fromEntries(pairs)).toEqual(USE_COLOURS);
});

import { expect, test } from "vitest";
import { guessRoles, ROLES } from "./roles";

const ALL = ROLES.map(([role]) => role);

test("files take the roles that their names suggest", () => {
  const names = ["Zoning.zip", "tax_lots.gpkg", "crosswalk.json", "water-street-roads.geojson", "boundary.geojson"];
  expect(guessRoles(names, ALL)).toEqual(["observed", "blocks", "crosswalk", "network", "boundary"]);
});

test("the others take what is left, streets first", () => {
  expect(guessRoles(["pilot.gpkg"], ALL)).toEqual(["network"]);
  expect(guessRoles(["export.gpkg", "streets.csv"], ALL)).toEqual(["blocks", "network"]);
  expect(guessRoles(["a", "b"], ["observed"])).toEqual(["observed", undefined]);
});

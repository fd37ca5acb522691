import { expect, test } from "vitest";
import { area, brief, fixed, percent, signed } from "./format";

test("figures are grouped, and never a negative zero", () => {
  expect([fixed(1234.56, 1), fixed(-0.001, 2), fixed(-2), fixed(null)]).toEqual(["1,234.6", "0.00", "−2", "–"]);
  expect([area(950), area(250_000), area(2_547_906)]).toEqual(["950 m²", "25.0 ha", "2.55 km²"]);
  expect([brief(0.00005168), brief(1250), brief(3.2e12)]).toEqual(["0.0000517", "1,250", "3.2E12"]);
});

test("a change that rounds to nothing has no sign", () => {
  expect([0.0001, 0.021, -0.5].map((change) => signed(change, percent))).toEqual(["–", "+2.1%", "−50.0%"]);
});

import { expect, test } from "vitest";
import { parsePoints } from "./costs";

test("samples are read by column name, without the invalid ones", () => {
  const lines = [
    "index,tiers,cost_accessibility,cost_deviation,cost_jobs_housing,far\r",
    '0,"a,b",0.5,0,1e-9,2\r',
    "1,a,,,,2\r",
    "",
  ];
  expect(parsePoints(lines)).toEqual([{ index: 0, costs: { accessibility: 0.5, deviation: 0, jobs_housing: 1e-9 } }]);
});

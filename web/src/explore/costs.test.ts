import { expect, test } from "vitest";
import { parsePoints, project } from "./costs";

test("samples are read by column name, without the invalid ones", () => {
  const lines = [
    "index,tiers,cost_accessibility,cost_deviation,cost_jobs_housing,far\r",
    '0,"a,b",0.5,0,1e-9,2\r',
    "1,a,,,,2\r",
    "",
  ];
  expect(parsePoints(lines)).toEqual([{ index: 0, costs: { accessibility: 0.5, deviation: 0, jobs_housing: 1e-9 } }]);
});

test("the cube shows x and z from the front, and x and y from above", () => {
  expect(project([1, 0.7, 0.25], 0, 0)).toEqual([0.5, -0.25]);
  const [across, up] = project([1, 0.7, 0.25], 0, 90);
  expect(across).toBeCloseTo(0.5);
  expect(up).toBeCloseTo(0.2);
});

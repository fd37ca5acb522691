import { expect, test } from "vitest";
import { LAYOUT_COSTS, NO_COSTS, parsePoints } from "./costs";

test("samples are read by column name, whatever is quoted, without the invalid and the unfinished", () => {
  const lines = [
    "index,tiers,cost_accessibility,cost_deviation,cost_jobs_housing,note",
    '0,"a,b",0.5,0,1e-9,"two\nlines, and ""quotes"""',
    "1,a,,,,2",
    "2,a,0.1,0.2,0.3",
  ];
  expect(parsePoints(lines.join("\r\n"), LAYOUT_COSTS)).toEqual([
    { index: 0, costs: { ...NO_COSTS, accessibility: 0.5, jobs_housing: 1e-9 } },
  ]);
});

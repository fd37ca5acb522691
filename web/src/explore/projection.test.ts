import { expect, test } from "vitest";
import { project } from "./projection";

test("the cube shows x and z from the front, and x and y from above", () => {
  expect(project([1, 0.7, 0.25], 0, 0)).toEqual([0.5, -0.25]);
  const [across, up] = project([1, 0.7, 0.25], 0, 90);
  expect(across).toBeCloseTo(0.5);
  expect(up).toBeCloseTo(0.2);
});

import { expect, test } from "vitest";
import { nearestOn, parseSketch } from "./sketch";

test("the nearest point allows for the meridians' spacing", () => {
  // At 60° a degree of longitude is half a degree of latitude, so this line runs at 45° on the ground.
  const [lon, lat] = nearestOn(
    [
      [
        [10, 60],
        [10.002, 60.001],
      ],
    ],
    [10.002, 60],
  );
  expect(lon).toBeCloseTo(10.001, 9);
  expect(lat).toBeCloseTo(60.0005, 9);
});

test("past a line's end the end is nearest, and with no line the position stays", () => {
  expect(
    nearestOn(
      [
        [
          [0, 0],
          [1, 0],
        ],
      ],
      [3, 0],
    ),
  ).toEqual([1, 0]);
  expect(nearestOn([], [3, 4])).toEqual([3, 4]);
});

test("malformed parts of a sketch are left out", () => {
  expect(parseSketch('{"add":[[[1,2],[3],"x"],5],"remove":[4,"5",1.5]}')).toEqual({ add: [[[1, 2]], []], remove: [4] });
});

import { expect, test } from "vitest";
import type { Policy } from "../api/types";
import { ruledAreas, ruledBlocks, withArea, withRule } from "./rules";

test("a block's own rule is merged, moved last, and dropped when empty; other rules are untouched", () => {
  const others = [
    { id: [7, 8], max_far: 2 },
    { id: 7, where: { zone: "A" }, far: 1 },
  ];
  const policy: Policy = { blocks: [{ id: 7, use: "green" }, ...others] };
  expect(withRule(policy, 7, { far: 0 })).toEqual([...others, { id: 7, use: "green", far: 0 }]);
  expect(withRule(policy, 7, { use: undefined })).toEqual(others);
  expect(ruledBlocks(policy)).toEqual([7, 7, 8]);
});

const triangle = (side: number) => [
  [0, 0],
  [side, 0],
  [0, side],
  [0, 0],
];

test("an area's ring is closed, and its rule outranks all but those of single blocks", () => {
  const [many, one] = [
    { id: [1, 2], far: 1 },
    { id: 3, far: 2 },
  ];
  const area = { within: { type: "Polygon", coordinates: [triangle(1)] }, use: "green" };
  expect(
    withArea(
      { blocks: [many, one] },
      [
        [0, 0],
        [1, 0],
        [0, 1],
      ],
      { use: "green" },
    ),
  ).toEqual([many, area, one]);
});

test("areas are found inside features, but not those in metres", () => {
  const geometry = { type: "MultiPolygon", coordinates: [[triangle(1)], [triangle(2)]] };
  const blocks = [
    { id: 1 },
    { within: { type: "FeatureCollection", features: [{ type: "Feature", geometry }] } },
    { within: { type: "Polygon", coordinates: [triangle(80)] } },
  ];
  expect(ruledAreas({ blocks })).toEqual([triangle(1), triangle(2)]);
});

import { expect, test } from "vitest";
import type { Policy, Run, Tier } from "../api/types";
import { edited, filledIn, startingFrom, withLevel, withRadius } from "./policy";

test("edits replace members, null takes one out, and the name goes", () => {
  const policy = { name: "Kept", floor_area_m2: 5e6, mean_far: 2, anchor_far: 1 };
  expect(edited(policy, { mean_far: 3, floor_area_m2: null })).toEqual({ mean_far: 3, anchor_far: 1 });
});

test("a request is filled in from the echo, level by level, but never with a floor area", () => {
  const echo: Policy = {
    floor_area_m2: 9,
    anchor_far: 0.8,
    tiers: [
      { level: "city", rank_weight: 12 },
      { level: "district", rank_weight: 11 },
    ],
  };
  expect(filledIn({ tiers: [{ level: "district", radius_m: 800 }] }, echo)).toEqual({
    anchor_far: 0.8,
    tiers: [{ level: "district", radius_m: 800, rank_weight: 11 }],
  });
});

test.each([
  [2000, 500, 1200],
  [1000, 500, 1000],
  [0, 1500, 1500],
  [0, 0, 0],
])("between %d m and %d m, a new level gets %d m", (coarse, fine, radius) => {
  const tiers: Tier[] = [
    { level: "district", radius_m: coarse },
    { level: "community", radius_m: fine },
  ];
  expect(withLevel(tiers, "life_circle").map((tier) => tier.radius_m)).toEqual([coarse, radius, fine]);
});

test("the basin radius follows the radius until it is set apart", () => {
  expect(withRadius({ level: "district", radius_m: 900, basin_radius_m: 900 }, 700).basin_radius_m).toBe(700);
  expect(withRadius({ level: "district", radius_m: 900, basin_radius_m: 400 }, 700).basin_radius_m).toBe(400);
  expect(withRadius({ level: "city", radius_m: 0, sample_origins: 1000 }, 900).sample_origins).toBeUndefined();
});

test("only a refined layout is started from, and never with growth", () => {
  const run = (policy: Policy) => ({ id: "run_2", policy }) as Run;
  const echo = { start_from: "run_1", start_layout: "packed" };
  expect(startingFrom(echo, run({ refine: {} }))).toEqual({ start_from: "run_2" });
  expect(startingFrom(echo, run({ refine: false }))).toEqual({});
  expect(startingFrom(echo, run({ refine: {}, growth: {} }))).toEqual({});
  expect(startingFrom({ ...echo, growth: {} }, run({ refine: {} }))).toEqual({ growth: {} });
});

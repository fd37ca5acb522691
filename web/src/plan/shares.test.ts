import { expect, test } from "vitest";
import type { UseNumbers } from "../api/types";
import { siteUses } from "../uses";
import { withShare } from "./shares";

const USES = ["food", "business", "education", "green", "office", "residential", "industrial", "transport"];
siteUses.value = USES.map((name) => ({ name, role: "housing" }));

const NONE = Object.fromEntries(USES.map((use) => [use, 0]));

test("the other shares keep their proportions", () => {
  const shares = withShare({ residential: 0.6, business: 0.2, green: 0.2 }, "green", 0.6);
  expect(shares).toEqual({ ...NONE, residential: 0.3, business: 0.1, green: 0.6 });
});

test("from 100%, the rest is dealt out evenly", () => {
  expect(withShare({ green: 1 }, "green", 0.3)).toEqual({
    ...Object.fromEntries(USES.map((use) => [use, 0.1])),
    green: 0.3,
  });
});

test("after any run of changes the shares sum to 1, and the changed one is as asked", () => {
  let shares: UseNumbers = { food: 0.1234, office: 0.8766 };
  for (let step = 0; step < 200; step++) {
    for (const [i, use] of USES.entries()) {
      const asked = (((step * 8 + i) * 7919) % 1200) - 100;
      shares = withShare(shares, use, asked / 1000);
      expect(shares[use]).toBe(Math.min(Math.max(asked, 0), 1000) / 1000);
      expect(USES.reduce((sum, each) => sum + (shares[each] ?? 0), 0)).toBeCloseTo(1, 12);
      expect(Math.min(...USES.map((each) => shares[each] ?? NaN))).toBeGreaterThanOrEqual(0);
    }
  }
});

import { expect, test } from "vitest";
import { type Address, formatAddress, parseAddress, parseObject } from "./address";

test("an address comes back from its fragment", () => {
  const address: Address = {
    view: "plan",
    site: "site_a",
    edits: '{"blocks":[{"where":{"z":"a&b=?#+ é"}}]}',
    block: "3",
  };
  expect(parseAddress(new URL(formatAddress(address), "http://localhost").hash)).toEqual(address);
});

test("a damaged address falls back", () => {
  expect(parseAddress("#plan?run=run_a")).toEqual({ view: "site" });
  expect(parseAddress("#nowhere?site=site_a&other=1")).toEqual({ view: "site", site: "site_a" });
  for (const text of ["{", "null", "[1]", "7", undefined]) expect(parseObject(text)).toEqual({});
});

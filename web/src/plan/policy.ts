import type { Level, Policy, Schemas, Tier, UseNumbers } from "../api/types";
import { landUses } from "../uses";
import { LEVELS, USUAL_RADIUS_M } from "../vocabulary";

/** Members that replace a policy's own. Null takes one out. */
export type Edits = { [Member in keyof Policy]?: Policy[Member] | null };

export interface Editor {
  policy: Policy;
  edit: (edits: Edits) => void;
}

/** The policy with the edits made, and no name. */
export function edited(policy: Policy, edits: Edits): Policy {
  const members = Object.entries({ ...policy, ...edits, name: null });
  return Object.fromEntries(members.filter(([, value]) => value !== null));
}

/** A request, with what it leaves to the defaults taken from the server's echo of an earlier one. */
export function filledIn(request: Policy, echo: Policy): Policy {
  const tiers = (request.tiers ?? echo.tiers)?.map((tier) => ({
    ...echo.tiers?.find(({ level }) => level === tier.level),
    ...tier,
  }));
  return { ...echo, floor_area_m2: undefined, ...request, tiers };
}

/** Switches a level on, with a radius that nests between its neighbours'. */
export function withLevel(tiers: readonly Tier[], level: Level): Tier[] {
  const reach = (radius: number | undefined) => radius || Infinity;
  const coarser = tiers.filter((tier) => LEVELS.indexOf(tier.level) < LEVELS.indexOf(level));
  const finer = tiers.filter((tier) => LEVELS.indexOf(tier.level) > LEVELS.indexOf(level));
  const atLeast = Math.max(reach(USUAL_RADIUS_M[level]), ...finer.map((tier) => reach(tier.radius_m)));
  const radius = Math.min(atLeast, ...coarser.map((tier) => reach(tier.radius_m)));
  const radius_m = radius === Infinity ? 0 : radius;
  return [...coarser, { level, radius_m, basin_radius_m: radius_m }, ...finer];
}

/** The basin radius follows the radius, unless it has been set apart. */
export function withRadius(tier: Tier, radius_m: number): Tier {
  const follows = tier.basin_radius_m === undefined || tier.basin_radius_m === tier.radius_m;
  return { ...tier, radius_m, ...(follows && { basin_radius_m: radius_m }) };
}

export function perUse(value: Schemas["PerUse"] | undefined): UseNumbers {
  return typeof value === "number" ? Object.fromEntries(landUses.value.map((use) => [use, value])) : (value ?? {});
}

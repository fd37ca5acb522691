import type { GeoJSON } from "geojson";
import type { Policy, Schemas } from "../api/types";
import type { Position } from "../map/drawing";
import { polygonOf } from "../map/outline";

type Rule = Schemas["BlockRule"];

/** What the workbench lets a rule do. */
export type Effects = Pick<Rule, "use" | "far" | "max_height_m">;

export function acts(rule: Rule): boolean {
  return [rule.use, rule.far, rule.max_far, rule.max_height_m].some((value) => value !== undefined);
}

export function isOfOneBlock(rule: Rule): boolean {
  return typeof rule.id === "number" && !rule.where && !rule.within;
}

function isOwnRule(rule: Rule, block: number): boolean {
  return rule.id === block && isOfOneBlock(rule);
}

/** The rule that names this block alone, which is the kind that the workbench writes. */
export function ruleOf(policy: Policy, block: number): Rule | undefined {
  return policy.blocks?.findLast((rule) => isOwnRule(rule, block));
}

/** Changes a block's own rule, and drops it once it says nothing. It goes last, where a lock wins. */
export function withRule(policy: Policy, block: number, change: Effects): Rule[] {
  const others = (policy.blocks ?? []).filter((rule) => !isOwnRule(rule, block));
  const rule = { ...ruleOf(policy, block), id: block, ...change };
  return acts(rule) ? [...others, rule] : others;
}

/** Adds a rule for the blocks within some corners. It goes before the last rules of single blocks, which still win. */
export function withArea({ blocks = [] }: Policy, corners: Position[], effects: Effects): Rule[] {
  const within = polygonOf(corners);
  return blocks.toSpliced(blocks.findLastIndex((rule) => !isOfOneBlock(rule)) + 1, 0, { within, ...effects });
}

/** Any wider, and the server has read it in a local site's metres. */
const WIDEST_DEGREES = 5;

function ringsOf(area: GeoJSON | null): number[][][] {
  if (area?.type === "FeatureCollection") return area.features.flatMap(ringsOf);
  if (area?.type === "Feature") return ringsOf(area.geometry);
  if (area?.type === "MultiPolygon") return area.coordinates.flat();
  return area?.type === "Polygon" ? area.coordinates : [];
}

function isInDegrees(ring: number[][]): boolean {
  const [lon = 0, lat = 0] = ring[0] ?? [];
  const near = ([x = 0, y = 0]: number[]) => Math.max(Math.abs(x - lon), Math.abs(y - lat)) <= WIDEST_DEGREES;
  return Math.abs(lon) <= 180 && Math.abs(lat) <= 90 && ring.every(near);
}

/** The outlines of the polygons that a planned policy's rules pick blocks within. */
export function ruledAreas({ blocks = [] }: Policy): number[][][] {
  return blocks.flatMap(({ within }) => ringsOf((within ?? null) as GeoJSON | null)).filter(isInDegrees);
}

/** The blocks that rules pick by id alone. */
export function ruledBlocks(policy: Policy): number[] {
  return (policy.blocks ?? []).filter((rule) => !rule.where && !rule.within).flatMap((rule) => rule.id ?? []);
}

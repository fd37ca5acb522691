import type { Feature, MultiPolygon } from "geojson";
import { root, send } from "../api/client";
import type { Plan } from "../api/types";
import type { Position } from "../map/drawing";
import { type Loaded, useLoad } from "../ui/hooks";

/** A site that was considered for growth. */
export type Opportunity = Feature<
  MultiPolygon,
  {
    id: number;
    block_id: number;
    kind: string;
    area_m2: number;
    access: number;
    capacity_dwellings: number;
    chosen: boolean;
    phase: number | null;
    reason: string;
    constraints: string | null;
    excluded_m2: number;
    net_m2: number;
    building_ids: number[];
  }
>;

/** Whole, and not from tiles, as a site is struck by its exact outline. */
export function useOpportunities(plan: Plan | undefined): Loaded<Opportunity[]> {
  return useLoad(
    [plan?.id],
    plan?.policy.growth &&
      (async ({ signal }) => {
        const response = await send(new Request(`${root}/v1/runs/${plan.id}/opportunities`, { signal }));
        return ((await response.json()) as { features: Opportunity[] }).features;
      }),
  );
}

/** The ids of today's buildings that are gone by the end of a phase. */
export function demolished(sites: readonly Opportunity[], phase: number): number[] {
  return sites.flatMap(({ properties: site }) => (site.phase && site.phase <= phase ? site.building_ids : []));
}

/** The sites that were chosen, the largest first. */
export function chosenBySize(sites: readonly Opportunity[]): Opportunity[] {
  const chosen = sites.filter(({ properties }) => properties.chosen);
  return chosen.toSorted((a, b) => b.properties.area_m2 - a.properties.area_m2);
}

/** The mean of a site's corners, which is inside it if it is convex. */
export function middleOf({ geometry }: Opportunity): Position {
  const corners = geometry.coordinates[0]?.[0]?.slice(1) ?? [];
  const mean = (axis: number) => corners.reduce((sum, corner) => sum + (corner[axis] ?? 0), 0) / corners.length;
  return [mean(0), mean(1)];
}

/** Sites are numbered afresh in each plan, so one is known by its outline. */
export const isSameLand = (a: unknown, b: unknown) => JSON.stringify(a) === JSON.stringify(b);

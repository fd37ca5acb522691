import type { Schemas } from "../api/types";

export type Cost = keyof Schemas["Pareto"]["extremes"];
export type Costs = Record<Cost, number>;

export const COST_LABELS: Record<Cost, string> = {
  accessibility: "Accessibility",
  deviation: "Deviation",
  jobs_housing: "Jobs–housing",
};

export const COSTS = Object.keys(COST_LABELS) as Cost[];

/** A sample as the charts need it. */
export interface Point {
  index: number;
  costs: Costs;
}

/** Reads the valid samples of a study's CSV, whose cells are never quoted in the columns read. */
export function parsePoints(lines: readonly string[]): Point[] {
  const header = lines[0]?.trim().split(",") ?? [];
  // Counted from the end, which a comma inside an earlier cell cannot shift.
  const columns = COSTS.map((cost) => header.indexOf(`cost_${cost}`) - header.length);
  return lines.slice(1).flatMap((line) => {
    const cells = line.split(",");
    const [accessibility = NaN, deviation = NaN, jobs_housing = NaN] = columns.map((column) =>
      parseFloat(cells.at(column) ?? ""),
    );
    const valid = cells.length >= header.length && !Number.isNaN(accessibility + deviation + jobs_housing);
    return valid ? [{ index: Number(cells[0]), costs: { accessibility, deviation, jobs_housing } }] : [];
  });
}

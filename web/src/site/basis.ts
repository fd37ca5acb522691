import type { Site } from "../api/types";
import { fixed, roughly } from "../ui/format";

type Today = NonNullable<Site["today"]>;

const SOURCES = { census: "the census", total: "the total that you gave" };

/** A count is given whole, and a guess is rounded. */
export function shown(value: number | undefined, basis: Today["basis"]): string {
  return basis === "map" ? roughly(value) : fixed(value);
}

/** Homes that only follow from a count of people are still a guess. */
export function homesBasis(today: Today): Today["basis"] {
  return today.dwellings_from_residents ? "map" : today.basis;
}

export const COUNTS = ["dwellings", "residents", "jobs"] as const;
type Count = (typeof COUNTS)[number];

export const isCount = (name: string): name is Count => COUNTS.some((count) => count === name);

function isRough({ today }: Site, name: Count): boolean {
  const bases = today && { dwellings: homesBasis(today), residents: today.residents_basis, jobs: today.jobs_basis };
  return bases?.[name] === "map";
}

export function countToday(site: Site, name: Count, value: number | null | undefined): string {
  return isRough(site, name) ? roughly(value) : fixed(value);
}

/** Growth adds to a rough figure as it is shown, so that the two still differ by what is added. */
export function countGrown(site: Site, name: Count, today: number | undefined, grown: number | undefined): string {
  if (!isRough(site, name) || !today || grown === undefined) return fixed(grown);
  return `about ${fixed(Number(today.toPrecision(2)) + grown - today)}`;
}

/** Says where today's homes, residents and jobs come from. */
export function sources(today: Today): string {
  const { basis, residents_basis, jobs_basis, dwellings_from_residents } = today;
  const but = (uncounted: number) =>
    uncounted < 1 ? "" : `, but ${roughly(uncounted)} lie where it has no count, and are a rough estimate`;
  const homes =
    basis === "map"
      ? "Homes are a rough estimate, from the map."
      : dwellings_from_residents
        ? "Homes are a rough estimate, from the residents."
        : `Homes are from ${SOURCES[basis]}${but(today.uncounted_dwellings)}.`;
  const residents =
    residents_basis === "map" ? "Residents follow from them." : `Residents are from ${SOURCES[residents_basis]}.`;
  const jobs =
    jobs_basis === "map"
      ? "Jobs follow from floor area, and no count of jobs has been checked against that."
      : `Jobs are from ${SOURCES[jobs_basis]}${but(today.uncounted_jobs)}.`;
  return `${homes} ${residents} ${jobs}`;
}

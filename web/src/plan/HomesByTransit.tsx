import type { Schemas } from "../api/types";
import { fixed } from "../ui/format";
import { Table } from "../ui/parts";
import { PTAL_COLOURS } from "../vocabulary";

type Column = readonly [name: string, dwellings: Schemas["DwellingsByPTAL"] | undefined];

/** Homes in each band of public transport access, for a site with a timetable. */
export function HomesByTransit({ columns }: { columns: readonly Column[] }) {
  const known = columns.filter(([, dwellings]) => dwellings);
  const bands = Object.keys(PTAL_COLOURS).sort();
  const rows = bands
    .filter((band) => known.some(([, dwellings]) => dwellings?.[band]))
    .map((band) => [`PTAL ${band}`, ...known.map(([, dwellings]) => fixed(dwellings?.[band]))]);
  return rows.length ? (
    <Table head={["Homes by public transport", ...known.map(([name]) => name)]} rows={rows} />
  ) : null;
}

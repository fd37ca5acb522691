import { Table } from "../ui/parts";
import { measure } from "./figures";

/** Objectives or indicators, a row each. */
export function Measures({ values }: { values: Record<string, number | null> }) {
  return (
    <Table rows={Object.entries(values).map(([name, value]) => [measure(name).label, measure(name).format(value)])} />
  );
}

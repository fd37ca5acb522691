import type { Schemas } from "../api/types";
import { UseLabel } from "../map/UseLabel";
import { fixed } from "../ui/format";
import { Table } from "../ui/parts";
import { labelOf, landUses } from "../uses";

/** Hectares for each pair of uses, shaded by size. The diagonal, where they match, is bold. */
export function UseMatrix({ matrix }: { matrix: Schemas["UseMatrix"] }) {
  const largest = Math.max(1, ...landUses.value.flatMap((row) => Object.values(matrix[row] ?? {})));
  const rows = landUses.value.map((row) => [
    <UseLabel use={row} />,
    ...landUses.value.map((column) => {
      const m2 = matrix[row]?.[column] ?? 0;
      const style = {
        background: `rgba(15, 102, 116, ${(0.42 * Math.sqrt(m2 / largest)).toFixed(2)})`,
        fontWeight: row === column ? 650 : 400,
      };
      return <span style={style}>{m2 < 1 ? "·" : fixed(m2 / 1e4, 1)}</span>;
    }),
  ]);
  return (
    <div class="matrix" tabIndex={0}>
      <Table head={["", ...landUses.value.map(labelOf)]} rows={rows} />
    </div>
  );
}

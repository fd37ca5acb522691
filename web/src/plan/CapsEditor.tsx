import type { Policy, Use } from "../api/types";
import { UseLabel } from "../map/UseLabel";
import { FieldError, NumberInput } from "../ui/fields";
import { brief } from "../ui/format";
import { Table } from "../ui/parts";
import { labelOf, landUses } from "../uses";
import { type Editor, perUse } from "./policy";

const CAPS = [
  { member: "max_far", label: "Max FAR", unit: undefined, scale: 1 },
  { member: "max_height_m", label: "Max height", unit: "m", scale: 1 },
  { member: "max_storeys", label: "Max storeys", unit: undefined, scale: 1 },
  { member: "coverage", label: "Coverage", unit: "%", scale: 100 },
] as const;

export function CapsEditor({ echo, stated, edit }: Editor & { echo: Policy }) {
  const cells = (use: Use) =>
    CAPS.map(({ member, label, scale, ...input }) => {
      const values = perUse(stated[member]);
      const [value, settled] = [values[use], perUse(echo[member])[use]];
      const set = (next?: number) => edit({ [member]: { ...values, [use]: next && next / scale } });
      return (
        <NumberInput
          aria-label={`${label} for ${labelOf(use)}`}
          {...input}
          placeholder={settled === undefined ? "None" : `${brief(settled * scale)}${input.unit ?? ""}`}
          value={value && value * scale}
          onChange={set}
          onClear={set}
        />
      );
    });
  return (
    <div class="caps">
      <p class="hint">Floor area that a cap keeps off one lot moves to the others. Grey figures are the defaults.</p>
      <Table
        head={["Use", ...CAPS.map(({ label }) => label)]}
        rows={landUses.value.map((use) => [<UseLabel use={use} />, ...cells(use)])}
      />
      {CAPS.map(({ member }) => (
        <FieldError key={member} at={`/${member}`} />
      ))}
    </div>
  );
}

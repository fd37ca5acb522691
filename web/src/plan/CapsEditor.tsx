import type { Use } from "../api/types";
import { UseLabel } from "../map/UseLabel";
import { FieldError, NumberInput } from "../ui/fields";
import { Table } from "../ui/parts";
import { labelOf, landUses } from "../uses";
import { type Editor, perUse } from "./policy";

const CAPS = [
  { member: "max_far", label: "Max FAR", unit: undefined, scale: 1, placeholder: "None" },
  { member: "max_height_m", label: "Max height", unit: "m", scale: 1, placeholder: "None" },
  { member: "coverage", label: "Coverage", unit: "%", scale: 100, placeholder: "Default" },
] as const;

export function CapsEditor({ policy, edit }: Editor) {
  const cells = (use: Use) =>
    CAPS.map(({ member, label, scale, ...input }) => {
      const values = perUse(policy[member]);
      const value = values[use];
      const set = (next?: number) => edit({ [member]: { ...values, [use]: next && next / scale } });
      return (
        <NumberInput
          aria-label={`${label} for ${labelOf(use)}`}
          {...input}
          value={value && value * scale}
          onChange={set}
          onClear={set}
        />
      );
    });
  return (
    <div class="caps">
      <p class="hint">Floor area that a cap keeps off one lot moves to the others.</p>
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

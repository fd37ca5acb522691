import { readOnly } from "../api/key";
import { Check, NumberField, SelectField } from "../ui/fields";
import { labelOf, landUses, siteUses } from "../uses";
import type { Effects } from "./rules";

interface Props {
  /** The rule's JSON Pointer, if it is in the policy. */
  at?: string;
  /** Growth keeps a locked block as it is, whatever use or FAR the lock names. */
  inGrowth: boolean;
  effects: Effects;
  onChange: (change: Effects) => void;
}

export function LockFields({ at, inGrowth, effects, onChange }: Props) {
  const number = (member: "far" | "max_height_m") => {
    const set = (value?: number) => onChange({ [member]: value });
    return { at: at && `${at}/${member}`, value: effects[member], onChange: set, onClear: set };
  };
  // A lock must name a use, which matters only if the policy becomes a layout.
  const keptUse = siteUses.value.find(({ role }) => role === "housing")?.name ?? landUses.value[0];
  return (
    <fieldset disabled={readOnly.value}>
      {inGrowth ? (
        <Check
          checked={Boolean(effects.use) || effects.far !== undefined}
          onChange={(on) => onChange({ use: on ? keptUse : undefined, far: undefined })}
        >
          Keep as it is
        </Check>
      ) : (
        <SelectField
          label="Lock the use"
          at={at && `${at}/use`}
          value={effects.use ?? ""}
          choices={[["", "Not locked"], ...landUses.value.map((use) => [use, labelOf(use)] as const)]}
          onChange={(use) => onChange({ use: use || undefined })}
        />
      )}
      {!inGrowth && <NumberField label="Lock the FAR" step={0.1} placeholder="Free" {...number("far")} />}
      <NumberField label="Cap the height" unit="m" placeholder="None" {...number("max_height_m")} />
    </fieldset>
  );
}

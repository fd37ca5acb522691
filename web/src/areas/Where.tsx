import { useState } from "preact/hooks";
import type { Overlay } from "../api/types";
import { Check, SelectField } from "../ui/fields";
import { counted } from "../ui/format";
import { type AreaRule, valuesOf } from "./rules";

interface Props {
  overlay: Overlay;
  rule: AreaRule;
  onChange: (where: AreaRule["where"]) => void;
}

/** Picks among an overlay's features, by one attribute at a time. With no value ticked, an attribute picks them all. */
export function Where({ overlay, rule, onChange }: Props) {
  const stated = Object.keys(rule.where ?? {});
  const [attribute, setAttribute] = useState(stated[0] ?? overlay.fields[0]?.name);
  if (attribute === undefined) return null;
  const field = overlay.fields.find(({ name }) => name.toLowerCase() === attribute.toLowerCase());
  const picked = valuesOf(rule, attribute);
  const offered = field?.values.map(({ value }) => value) ?? [];
  const values = [...new Set([...offered, ...picked.map(String)])].sort((a, b) =>
    a.localeCompare(b, "en", { numeric: true }),
  );
  const toggle = (value: string, on: boolean) => {
    const others = picked.filter((other) => String(other) !== value);
    const where = Object.entries({ ...rule.where, [attribute]: on ? [...others, value] : others });
    const kept = where.filter(([, listed]) => [listed].flat().length > 0);
    onChange(kept.length ? Object.fromEntries(kept) : undefined);
  };
  const addTyped = (input: HTMLInputElement) => {
    if (input.value) toggle(input.value, true);
    input.value = "";
  };
  const attributes = [...new Set([...stated, ...overlay.fields.map(({ name }) => name)])].map(
    (name) =>
      [name, stated.includes(name) ? `${name} (${counted(valuesOf(rule, name).length, "value")})` : name] as const,
  );
  return (
    <>
      <SelectField label="Pick by" value={attribute} choices={attributes} onChange={setAttribute} />
      <div class="pair tight values" role="group" aria-label={`Values of ${attribute}`}>
        {values.map((value) => (
          <Check key={value} checked={picked.map(String).includes(value)} onChange={(on) => toggle(value, on)}>
            {value}
          </Check>
        ))}
      </div>
      {field && field.distinct_count > offered.length && (
        <input
          type="text"
          aria-label={`Another value of ${attribute}`}
          placeholder="Type another value"
          onChange={(event) => addTyped(event.currentTarget)}
        />
      )}
      {!stated.length && <p class="hint">With none ticked, the rule picks the whole overlay.</p>}
    </>
  );
}

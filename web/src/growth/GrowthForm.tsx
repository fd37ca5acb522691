import type { Growth } from "../api/types";
import type { Editor } from "../plan/policy";
import { Check, FieldError, NumberField, NumberInput, WeightField } from "../ui/fields";
import { counted, fixed, words } from "../ui/format";
import { Fold } from "../ui/parts";
import { GROWTH_WEIGHTS } from "../vocabulary";
import { editGrowth } from "./rules";

const STANDARDS = [
  ["school_m2", "School land"],
  ["park_m2", "Parks"],
  ["shop_m2", "Shop floor"],
] as const;

function binder(editor: Editor) {
  return <Member extends keyof Growth>(member: Member) => ({
    value: editor.policy.growth?.[member],
    onChange: (value: Growth[Member]) => editGrowth(editor, { [member]: value }),
  });
}

export function Need(editor: Editor) {
  const bind = binder(editor);
  const jobs = bind("jobs");
  return (
    <>
      <p class="need">
        Add <NumberInput aria-label="Homes to add" step={50} digits={0} {...bind("dwellings")} /> homes and{" "}
        <NumberInput
          aria-label="Jobs to add"
          step={50}
          digits={0}
          placeholder="any"
          {...jobs}
          value={jobs.value || undefined}
          onClear={() => jobs.onChange(0)}
        />{" "}
        jobs
      </p>
      <FieldError at="/growth/dwellings" />
      <FieldError at="/growth/jobs" />
      <FieldError at="/growth" deep={false} />
      <NumberField label="Phases" at="/growth/phases" {...bind("phases")} />
    </>
  );
}

export function GrowthForm({ onDrawSite, ...editor }: Editor & { onDrawSite: () => void }) {
  const {
    weights,
    standards,
    least_far,
    most_far,
    demolish_homes = false,
    take_farmland = false,
  } = editor.policy.growth ?? {};
  const bind = binder(editor);
  const number = (member: keyof Growth & `${string}_${"m" | "m2" | "far" | "step"}`) => ({
    at: `/growth/${member}`,
    ...bind(member),
  });
  return (
    <>
      <Fold title="What matters" open>
        {GROWTH_WEIGHTS.map(([name, label]) => (
          <WeightField
            key={name}
            label={label}
            at={`/growth/weights/${name}`}
            most={10}
            value={weights?.[name]}
            onChange={(weight) => editGrowth(editor, { weights: { ...weights, [name]: weight } })}
          />
        ))}
      </Fold>
      <Fold title="Sites" open>
        <Check checked={demolish_homes} onChange={bind("demolish_homes").onChange}>
          Homes may be demolished
        </Check>
        <Check checked={take_farmland} onChange={bind("take_farmland").onChange}>
          Farmland may be taken
        </Check>
        <NumberField
          label="Homes committed on a building site"
          step={50}
          at="/growth/build_out_dwellings"
          {...bind("build_out_dwellings")}
        />
        <NumberField label="Homes from motorways" unit="m" step={5} {...number("motorway_m")} />
        <NumberField label="Homes from railways" unit="m" step={5} {...number("railway_m")} />
        <p class="hint">Pick a site on the map to strike it, or add one of your own.</p>
        <button type="button" onClick={onDrawSite}>
          Draw a site
        </button>
        <SiteRules {...editor} list="add" />
        <SiteRules {...editor} list="strike" />
      </Fold>
      <Fold title="Density" note={`FAR ${fixed(least_far, 1)} to ${fixed(most_far, 1)}`}>
        <NumberField label="FAR where least accessible" step={0.1} {...number("least_far")} />
        <NumberField label="FAR where most accessible" step={0.1} {...number("most_far")} />
        <NumberField label="Storeys above the neighbours" {...number("storey_step")} />
        <NumberField label="Floor for a home" unit="m²" step={5} {...number("dwelling_m2")} />
        <NumberField label="Floor for a resident" unit="m²" step={5} {...number("resident_m2")} />
      </Fold>
      <Fold title="Services" note="For each new resident">
        {STANDARDS.map(([name, label]) => (
          <NumberField
            key={name}
            label={label}
            at={`/growth/standards/${name}`}
            unit="m²"
            step={0.5}
            value={standards?.[name]}
            onChange={(m2) => editGrowth(editor, { standards: { ...standards, [name]: m2 } })}
          />
        ))}
      </Fold>
    </>
  );
}

function SiteRules({ list, ...editor }: Editor & { list: "add" | "strike" }) {
  const rules = editor.stated.growth?.[list] ?? [];
  return (
    <>
      <ul class="rules">
        {rules.map(({ kind, id, where }, i) => {
          const blocks = id === undefined ? where && "blocks by attribute" : counted([id].flat().length, "block");
          const picked = [kind && words(kind).toLowerCase(), blocks].filter(Boolean).join(", ");
          const text = `${list === "add" ? "Added" : "Struck"}: ${picked || `site ${i + 1}`}`;
          return (
            <li>
              <span>{text}</span>
              <button
                type="button"
                class="icon"
                aria-label={`Undo “${text}”`}
                onClick={() => editGrowth(editor, { [list]: rules.toSpliced(i, 1) })}
              >
                ×
              </button>
            </li>
          );
        })}
      </ul>
      <FieldError at={`/growth/${list}`} />
    </>
  );
}

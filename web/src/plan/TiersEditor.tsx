import type { Tier } from "../api/types";
import { Check, FieldError, NumberField, SelectField, WeightField } from "../ui/fields";
import { words } from "../ui/format";
import { More } from "../ui/parts";
import { LEVELS } from "../vocabulary";
import { type Editor, withLevel, withRadius } from "./policy";

const COSTS = [
  ["metric", "Shortest"],
  ["angular", "Straightest"],
] as const;

export function TiersEditor({ policy: { tiers = [] }, edit }: Editor) {
  return (
    <>
      <p class="hint">
        Each tier measures the streets within its radius (0 is unlimited). Choice is how many routes pass along a
        street; integration, how near it is to the rest.
      </p>
      {LEVELS.map((level) => {
        const index = tiers.findIndex((tier) => tier.level === level);
        const tier = tiers[index];
        const toggle = (on: boolean) => edit({ tiers: on ? withLevel(tiers, level) : tiers.toSpliced(index, 1) });
        return (
          <div class="tier" role="group" aria-label={words(level)} key={level}>
            <Check checked={Boolean(tier)} disabled={tier && tiers.length === 1} onChange={toggle}>
              {words(level)}
            </Check>
            {tier && (
              <TierFields
                tier={tier}
                at={`/tiers/${index}`}
                onChange={(next) => edit({ tiers: tiers.with(index, next) })}
              />
            )}
          </div>
        );
      })}
      <FieldError at="/tiers" deep={false} />
    </>
  );
}

function TierFields({ tier, at, onChange }: { tier: Tier; at: string; onChange: (tier: Tier) => void }) {
  const bind = <Member extends keyof Tier>(member: Member) => ({
    at: `${at}/${member}`,
    value: tier[member],
    onChange: (value: NonNullable<Tier[Member]>) => onChange({ ...tier, [member]: value }),
  });
  return (
    <>
      <NumberField
        label="Radius"
        unit="m"
        step={50}
        {...bind("radius_m")}
        onChange={(radius) => onChange(withRadius(tier, radius))}
      />
      <WeightField label="Weight of choice" {...bind("choice_weight")} />
      <WeightField label="Weight in FAR" {...bind("far_weight")} />
      <More title="More">
        <NumberField label="Basin radius" unit="m" step={50} {...bind("basin_radius_m")} />
        <NumberField label="Weight in land" {...bind("rank_weight")} />
        <NumberField label="Smallest parcel" unit="m²" step={100} {...bind("min_parcel_m2")} />
        <SelectField label="Routes for choice" choices={COSTS} {...bind("choice_cost")} />
        <SelectField label="Routes for integration" choices={COSTS} {...bind("integration_cost")} />
      </More>
    </>
  );
}

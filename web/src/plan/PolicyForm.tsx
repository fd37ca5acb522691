import type { Policy, Site } from "../api/types";
import { Check, NumberField, SelectField, WeightField } from "../ui/fields";
import { area, counted, fixed } from "../ui/format";
import { Fold } from "../ui/parts";
import { labelOf } from "../uses";
import { CapsEditor } from "./CapsEditor";
import { LocksEditor } from "./LocksEditor";
import { type Editor, perUse } from "./policy";
import { PriorityEditor } from "./PriorityEditor";
import { SharesEditor } from "./SharesEditor";
import { TiersEditor } from "./TiersEditor";

const SCOPES = [
  ["per_use", "Each use"],
  ["site", "The whole site"],
] as const;
const FRONTAGES = [
  ["max", "Best street"],
  ["mean", "Mean of its streets"],
  ["hybrid", "Both"],
] as const;
const FORMS = [
  ["hillier", "Hillier"],
  ["nain", "NAIN"],
  ["closeness", "Closeness"],
] as const;
const BASES = [
  ["land", "Land"],
  ["floor", "Floor area"],
] as const;

function binder({ policy, edit }: Editor) {
  return <Member extends keyof Policy>(member: Member) => ({
    at: `/${member}`,
    value: policy[member],
    onChange: (value: NonNullable<Policy[Member]>) => edit({ [member]: value }),
  });
}

interface Props extends Editor {
  site: Site;
  /** The open land, which the mean FAR leaves out. */
  openM2: number;
  onDrawArea: () => void;
}

export function PolicyForm({ site, openM2, onDrawArea, ...editor }: Props) {
  const { policy, edit } = editor;
  const landArea = site.block_area_m2 - openM2;
  const floorArea = policy.floor_area_m2 ?? (policy.mean_far ?? 0) * landArea;
  const caps = Object.keys(perUse(policy.max_far)).length + Object.keys(perUse(policy.max_height_m)).length;
  const locks = (policy.blocks?.length ?? 0) + (policy.keep_observed?.length ?? 0);
  const { observed } = site;
  return (
    <>
      <Fold title="Land shares" open>
        <SharesEditor kind="land" shares={policy.land_shares ?? {}} onChange={(land_shares) => edit({ land_shares })} />
        {observed && observed.block_count > 0 && (
          <button type="button" class="link" onClick={() => edit({ land_shares: observed.shares })}>
            Use today’s shares
          </button>
        )}
        {site.context_bbox && (
          <Check checked={policy.keep_protected ?? true} onChange={(keep_protected) => edit({ keep_protected })}>
            Keep parks and other protected land
          </Check>
        )}
      </Fold>
      <Fold
        title="Tiers"
        note={policy.tiers?.map((tier) => (tier.radius_m ? `${fixed(tier.radius_m)} m` : "unlimited")).join(" · ")}
      >
        <TiersEditor {...editor} />
      </Fold>
      <Fold title="Priority" note={`${labelOf(policy.priority?.[0] ?? "")} first`}>
        <PriorityEditor {...editor} />
      </Fold>
      <Fold title="Floor area" note={area(floorArea)}>
        <FloorArea {...editor} floorArea={floorArea} landArea={landArea} />
      </Fold>
      <Fold title="Caps and coverage" note={caps ? counted(caps, "cap") : "No caps"}>
        <CapsEditor {...editor} />
      </Fold>
      <Fold title="Locks" note={locks ? counted(locks, "rule") : "None"}>
        <LocksEditor {...editor} observed={Boolean(observed)} onDrawArea={onDrawArea} />
      </Fold>
      <Fold title="Method">
        <Method {...editor} />
      </Fold>
    </>
  );
}

function FloorArea({ floorArea, landArea, ...editor }: Editor & { floorArea: number; landArea: number }) {
  const { policy, edit } = editor;
  const bind = binder(editor);
  return (
    <>
      <NumberField
        label="Mean FAR"
        at="/mean_far"
        step={0.1}
        value={floorArea / landArea}
        onChange={(mean_far) => edit({ mean_far, floor_area_m2: null })}
      />
      <NumberField label="Or in all" unit="m²" digits={0} {...bind("floor_area_m2")} value={floorArea} />
      <NumberField label="FAR of the least accessible lot" step={0.1} {...bind("anchor_far")} />
      <NumberField label="Storey height" unit="m" step={0.1} {...bind("storey_height_m")} />
      <SelectField label="Spread within" choices={SCOPES} {...bind("far_scope")} />
      <h3>Shares of the floor area</h3>
      <SharesEditor
        kind="floor"
        shares={policy.floor_shares ?? {}}
        onChange={(floor_shares) => edit({ floor_shares })}
      />
    </>
  );
}

function Method(editor: Editor) {
  const bind = binder(editor);
  return (
    <>
      <SelectField label="Score a block by" choices={FRONTAGES} {...bind("frontage")} />
      <SelectField label="Form of integration" choices={FORMS} {...bind("integration_form")} />
      <WeightField
        label="Basin integrity"
        hint="The share of a basin that must still be free for a tier to use it."
        {...bind("basin_integrity")}
      />
      <Check
        checked={editor.policy.fill_shortfall ?? true}
        onChange={(fill_shortfall) => editor.edit({ fill_shortfall })}
      >
        Place what the tiers could not in a last pass
      </Check>
      <NumberField label="Jobs–housing target" step={0.1} hint="Shops over housing." {...bind("jobs_housing_target")} />
      <SelectField label="Measured in" choices={BASES} {...bind("jobs_housing_basis")} />
    </>
  );
}

import { readOnly } from "../api/key";
import type { Editor } from "../plan/policy";
import { adjust } from "../route";
import { area, fixed, words } from "../ui/format";
import { Figures } from "../ui/parts";
import { addRule, editGrowth } from "./rules";
import { isSameLand, type Opportunity } from "./sites";

export function SitePanel({
  opportunity: { geometry, properties: site },
  onClose,
  ...editor
}: Editor & { opportunity: Opportunity; onClose: () => void }) {
  const struck = editor.stated.growth?.strike ?? [];
  const others = struck.filter(({ within }) => !isSameLand(within, geometry));
  const isStruck = others.length < struck.length;
  const toggle = () => (isStruck ? editGrowth(editor, { strike: others }) : addRule(editor, "strike", geometry));
  const openBlock = () => {
    onClose();
    adjust({ block: String(site.block_id) });
  };
  return (
    <section class="section" aria-label="Site for growth">
      <header>
        <p class="title">{words(site.kind)}</p>
        <button type="button" class="link" onClick={onClose}>
          Back to the whole plan
        </button>
      </header>
      <p aria-live="polite">{site.reason}</p>
      <Figures
        figures={[
          ["Outcome", site.chosen ? "Chosen" : "Passed over"],
          ["Land", area(site.area_m2)],
          ["Room for homes", fixed(site.capacity_dwellings)],
          ["Accessibility", fixed(site.access, 2)],
          ["Phase", fixed(site.phase)],
          ["Buildings to go", fixed(site.building_ids.length)],
        ]}
      />
      {site.constraints && (
        <p>
          <strong>Constraints:</strong> {site.constraints}.
          {site.excluded_m2 > 0 && ` ${area(site.excluded_m2)} is excluded, which leaves ${area(site.net_m2)}.`}
        </p>
      )}
      <div class="buttons">
        <button type="button" disabled={readOnly.value} onClick={toggle}>
          {isStruck ? "Put it back" : "Strike this site"}
        </button>
        <button type="button" class="quiet" onClick={openBlock}>
          Open block {site.block_id}
        </button>
      </div>
    </section>
  );
}

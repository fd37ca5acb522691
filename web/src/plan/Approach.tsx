import { useRef } from "preact/hooks";
import type { Site } from "../api/types";
import { Need } from "../growth/GrowthForm";
import { FieldError, Segmented, SelectField } from "../ui/fields";
import { type Editor, type Edits, startingPolicy, withPreset } from "./policy";

const MODES = [
  ["grow", "Add to the town that is there"],
  ["afresh", "Lay the whole site out afresh"],
] as const;
const PRESETS = [
  ["practical", "Practical"],
  ["paper", "The paper’s"],
] as const;

/** The first choice: to grow the town that is there, or to lay out the whole site, and by which rule. */
export function Approach({ site, edits, ...editor }: Editor & { site: Site; edits: Edits }) {
  const { policy, stated, edit } = editor;
  // A look at the other mode does not lose the need.
  const growth = useRef(startingPolicy(site).growth);
  if (stated.growth) growth.current = stated.growth;
  const grow = () => edit({ ...(policy.preset === "paper" && withPreset(edits, "practical")), growth: growth.current });
  return (
    <div class="section approach">
      {Boolean(startingPolicy(site).growth) && (
        <Segmented
          label="What to plan"
          value={policy.growth ? "grow" : "afresh"}
          choices={MODES}
          onChange={(mode) => (mode === "grow" ? grow() : edit({ growth: null }))}
        />
      )}
      {policy.growth ? (
        <Need {...editor} />
      ) : (
        <>
          <SelectField
            label="Rule"
            at="/preset"
            value={policy.preset ?? "paper"}
            choices={PRESETS}
            onChange={(preset) => edit(withPreset(edits, preset))}
          />
          {policy.refine && (
            <div class="afresh">
              <p class="hint">An edit changes only what pays.</p>
              <button type="button" disabled={!policy.start_from} onClick={() => edit({ start_from: null })}>
                Lay out afresh
              </button>
            </div>
          )}
          <FieldError at="/start_from" />
        </>
      )}
    </div>
  );
}

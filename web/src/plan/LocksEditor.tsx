import { UseLabel } from "../map/UseLabel";
import { adjust } from "../route";
import { Check, FieldError, toggled } from "../ui/fields";
import { brief, counted } from "../ui/format";
import { labelOf, landUses } from "../uses";
import type { Editor } from "./policy";

const LISTED_RULES = 100;

interface Props extends Editor {
  observed: boolean;
  onDrawArea: () => void;
}

export function LocksEditor({
  policy: { blocks = [], keep_observed = [], growth },
  edit,
  observed,
  onDrawArea,
}: Props) {
  return (
    <>
      <p class="hint">
        Pick a block on the map to {growth ? "keep it as it is" : "lock its use or FAR"} or cap its height, or do so for
        a whole area.
      </p>
      <button type="button" onClick={onDrawArea}>
        Draw an area
      </button>
      <ul class="rules">
        {blocks.slice(-LISTED_RULES).map((rule) => {
          const { id } = rule;
          const subject =
            typeof id === "number"
              ? `Block ${id}`
              : id
                ? counted(id.length, "block")
                : `Blocks by ${rule.where ? "attribute" : "area"}`;
          const effects = [
            growth && (rule.use !== undefined || rule.far !== undefined) && "kept as it is",
            !growth && rule.use && labelOf(rule.use),
            !growth && rule.far !== undefined && `FAR ${brief(rule.far)}`,
            rule.max_far !== undefined && `FAR up to ${brief(rule.max_far)}`,
            rule.max_height_m !== undefined && `up to ${brief(rule.max_height_m)} m`,
          ];
          return (
            <li>
              <span>
                {typeof id === "number" ? (
                  <button type="button" class="link" onClick={() => adjust({ block: String(id) })}>
                    {subject}
                  </button>
                ) : (
                  subject
                )}
                : {effects.filter(Boolean).join(", ")}
              </span>
              <button
                type="button"
                class="icon"
                aria-label={`Unlock ${subject}`}
                onClick={() => edit({ blocks: blocks.filter((other) => other !== rule) })}
              >
                ×
              </button>
            </li>
          );
        })}
      </ul>
      {blocks.length > LISTED_RULES && <p class="hint">And {counted(blocks.length - LISTED_RULES, "earlier rule")}.</p>}
      <FieldError at="/blocks" />
      {observed && <h3>Keep as they are today</h3>}
      <div class="pair tight">
        {observed &&
          landUses.value.map((use) => (
            <Check
              key={use}
              checked={keep_observed.includes(use)}
              onChange={(on) => edit({ keep_observed: toggled(keep_observed, use, on) })}
            >
              <UseLabel use={use} />
            </Check>
          ))}
      </div>
      <FieldError at="/keep_observed" />
    </>
  );
}

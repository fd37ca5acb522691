import { useState } from "preact/hooks";
import { addRule } from "../growth/rules";
import type { Position } from "../map/drawing";
import { counted } from "../ui/format";
import { Section } from "../ui/parts";
import { LockFields } from "./LockFields";
import type { Editor } from "./policy";
import { acts, type Effects, polygonOf, withArea } from "./rules";

/** The corners of the area being drawn, or undefined while none is. */
export interface Outline {
  corners?: Position[];
  setCorners: (corners: Position[] | undefined) => void;
}

/** What an area is drawn for. */
export type Purpose = "lock" | "site";

export function AreaPanel({ purpose, corners = [], setCorners, ...editor }: Editor & Outline & { purpose: Purpose }) {
  const [effects, setEffects] = useState<Effects>({});
  const locks = purpose === "lock";
  const finish = () => {
    if (locks) editor.edit({ blocks: withArea(editor.policy, corners, effects) });
    else addRule(editor, "add", polygonOf(corners));
    setCorners(undefined);
  };
  return (
    <Section title={locks ? "Lock an area" : "Add a site"}>
      <p class="hint">
        Pick three or more corners on the map, in order.{" "}
        {locks ? "A block is locked if its middle is inside." : "The land inside competes with the other sites."}
      </p>
      <p role="status">{counted(corners.length, "corner")}.</p>
      <div class="buttons">
        <button type="button" disabled={!corners.length} onClick={() => setCorners(corners.slice(0, -1))}>
          Undo corner
        </button>
        <button type="button" onClick={() => setCorners(undefined)}>
          Cancel
        </button>
      </div>
      {locks && <LockFields effects={effects} onChange={(change) => setEffects({ ...effects, ...change })} />}
      <button
        type="button"
        class="primary block"
        disabled={corners.length < 3 || (locks && !acts(effects))}
        onClick={finish}
      >
        {locks ? "Lock the area" : "Add the site"}
      </button>
    </Section>
  );
}

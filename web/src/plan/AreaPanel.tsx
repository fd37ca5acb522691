import { useState } from "preact/hooks";
import { addRule } from "../growth/rules";
import { Corners } from "../map/Corners";
import { type Outline, polygonOf } from "../map/outline";
import { Section } from "../ui/parts";
import { LockFields } from "./LockFields";
import type { Editor } from "./policy";
import { acts, type Effects, withArea } from "./rules";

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
      <Corners corners={corners} setCorners={setCorners}>
        {locks ? "A block is locked if its middle is inside." : "The land inside competes with the other sites."}
      </Corners>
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

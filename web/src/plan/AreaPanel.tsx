import { useState } from "preact/hooks";
import type { Position } from "../map/drawing";
import { counted } from "../ui/format";
import { Section } from "../ui/parts";
import { LockFields } from "./LockFields";
import type { Editor } from "./policy";
import { acts, type Effects, withArea } from "./rules";

/** The corners of the area being drawn, or undefined while none is. */
export interface Outline {
  corners?: Position[];
  setCorners: (corners: Position[] | undefined) => void;
}

export function AreaPanel({ corners = [], setCorners, policy, edit }: Editor & Outline) {
  const [effects, setEffects] = useState<Effects>({});
  const lock = () => {
    edit({ blocks: withArea(policy, corners, effects) });
    setCorners(undefined);
  };
  return (
    <Section title="Lock an area">
      <p class="hint">Pick three or more corners on the map, in order. A block is locked if its middle is inside.</p>
      <p role="status">{counted(corners.length, "corner")}.</p>
      <div class="buttons">
        <button type="button" disabled={!corners.length} onClick={() => setCorners(corners.slice(0, -1))}>
          Undo corner
        </button>
        <button type="button" onClick={() => setCorners(undefined)}>
          Cancel
        </button>
      </div>
      <LockFields effects={effects} onChange={(change) => setEffects({ ...effects, ...change })} />
      <button type="button" class="primary block" disabled={corners.length < 3 || !acts(effects)} onClick={lock}>
        Lock the area
      </button>
    </Section>
  );
}

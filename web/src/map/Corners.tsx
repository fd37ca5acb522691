import type { ComponentChildren } from "preact";
import { counted } from "../ui/format";
import type { Outline } from "./outline";

/** How to draw an area, and how far it has got. */
export function Corners({ corners = [], setCorners, children }: Outline & { children: ComponentChildren }) {
  return (
    <>
      <p class="hint">Pick three or more corners on the map, in order. {children}</p>
      <p role="status">{counted(corners.length, "corner")}.</p>
      <div class="buttons">
        <button type="button" disabled={!corners.length} onClick={() => setCorners(corners.slice(0, -1))}>
          Undo corner
        </button>
        <button type="button" onClick={() => setCorners(undefined)}>
          Cancel
        </button>
      </div>
    </>
  );
}

import { useLayoutEffect, useRef } from "preact/hooks";
import { UseLabel } from "../map/UseLabel";
import { Check, FieldError, toggled } from "../ui/fields";
import { labelOf, remainder } from "../uses";
import type { Editor } from "./policy";

export function PriorityEditor({ policy: { priority = [], remote_uses = [] }, edit }: Editor) {
  // A row that is moved in the document loses the focus.
  const pressed = useRef<HTMLElement>();
  useLayoutEffect(() => {
    pressed.current?.focus();
    pressed.current = undefined;
  });
  return (
    <>
      <p class="hint">
        Uses take land in this order, from the most accessible down. A remote use takes the least accessible. Housing
        gets what is left.
      </p>
      <ol class="priority">
        {priority.map((use, place) => {
          const mover = (to: number, direction: string, arrow: string) => {
            const stuck = to < 0 || to >= priority.length;
            const move = ({ currentTarget }: { currentTarget: HTMLElement }) => {
              if (stuck) return;
              pressed.current = currentTarget;
              edit({ priority: priority.toSpliced(place, 1).toSpliced(to, 0, use) });
            };
            return (
              <button
                type="button"
                class="icon"
                aria-label={`Move ${labelOf(use)} ${direction}`}
                aria-disabled={stuck}
                onClick={move}
              >
                {arrow}
              </button>
            );
          };
          return (
            <li key={use}>
              <UseLabel use={use} />
              {use !== remainder.value && (
                <Check
                  label={`${labelOf(use)} is remote`}
                  checked={remote_uses.includes(use)}
                  onChange={(on) => edit({ remote_uses: toggled(remote_uses, use, on) })}
                >
                  Remote
                </Check>
              )}
              {mover(place - 1, "up", "↑")}
              {mover(place + 1, "down", "↓")}
            </li>
          );
        })}
      </ol>
      <FieldError at="/priority" />
      <FieldError at="/remote_uses" />
    </>
  );
}

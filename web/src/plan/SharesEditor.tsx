import { useRef } from "preact/hooks";
import type { Use, UseNumbers } from "../api/types";
import { UseLabel } from "../map/UseLabel";
import { FieldError, NumberInput } from "../ui/fields";
import { labelOf, landUses } from "../uses";
import { withShare } from "./shares";

interface Props {
  kind: "land" | "floor";
  shares: UseNumbers;
  onChange: (shares: UseNumbers) => void;
}

export function SharesEditor({ kind, shares, onChange }: Props) {
  // While one share is moved, the others scale from where they began. Rounding then never adds up,
  // and a slider that goes to 100% and back restores them.
  const move = useRef<{ use: Use; from: UseNumbers; to: UseNumbers }>();
  const set = (use: Use, percent: number) => {
    const last = move.current;
    const continues = last?.use === use && landUses.value.every((each) => last.to[each] === shares[each]);
    const from = continues ? last.from : shares;
    const to = withShare(from, use, percent / 100);
    move.current = { use, from, to };
    onChange(to);
  };
  return (
    <div>
      {landUses.value.map((use) => {
        const percent = (shares[use] ?? 0) * 100;
        const label = `${labelOf(use)} share of ${kind}`;
        return (
          <div class="share" key={use}>
            <UseLabel use={use} />
            <input
              type="range"
              aria-label={label}
              min={0}
              max={100}
              step={0.5}
              value={percent}
              tabIndex={-1}
              onInput={(event) => set(use, event.currentTarget.valueAsNumber)}
            />
            <NumberInput
              aria-label={`${label}, in percent`}
              unit="%"
              digits={1}
              value={percent}
              onChange={(value) => set(use, value)}
            />
          </div>
        );
      })}
      <FieldError at={`/${kind}_shares`} />
      <p class="hint">Change one, and the others adjust to keep the total at 100%.</p>
    </div>
  );
}

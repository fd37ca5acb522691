import type { Use, UseNumbers } from "../api/types";
import { landUses } from "../uses";

/** Shares move in tenths of a percent. */
const WHOLE = 1000;

/** Sets one share. The others keep their proportions as nearly as they can, and all sum to 1. */
export function withShare(shares: UseNumbers, changed: Use, share: number): UseNumbers {
  const taken = Math.round(Math.min(Math.max(share, 0), 1) * WHOLE);
  const others = landUses.value.filter((use) => use !== changed);
  const total = others.reduce((sum, use) => sum + (shares[use] ?? 0), 0);
  const parts = others.map((use) => {
    const exact = (WHOLE - taken) * (total > 0 ? (shares[use] ?? 0) / total : 1 / others.length);
    return { use, units: Math.floor(exact), remainder: exact % 1 };
  });
  const left = parts.reduce((rest, part) => rest - part.units, WHOLE - taken);
  for (const part of parts.toSorted((a, b) => b.remainder - a.remainder).slice(0, left)) part.units++;
  return Object.fromEntries(
    landUses.value.map((use) => [use, (parts.find((part) => part.use === use)?.units ?? taken) / WHOLE]),
  );
}

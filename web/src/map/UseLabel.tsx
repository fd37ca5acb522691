import { computed } from "@preact/signals";
import type { Use } from "../api/types";
import { colourOf, labelOf, landUses } from "../uses";
import { hatch } from "./patterns";

const hatchUrls = computed(() => new Map(landUses.value.map((use) => [use, `url(${hatch(use).toDataURL()})`])));

/** A use's label beside its colour and hatch. */
export function UseLabel({ use }: { use: Use }) {
  return (
    <span class="use">
      <i class="swatch" style={{ backgroundColor: colourOf(use), backgroundImage: hatchUrls.value.get(use) }} />
      <span title={labelOf(use)}>{labelOf(use)}</span>
    </span>
  );
}

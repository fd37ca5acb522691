import type { Use } from "../api/types";
import { words } from "../ui/format";
import { USE_COLOURS, USES } from "../vocabulary";
import { hatch } from "./patterns";

const HATCH_URLS = new Map(USES.map((use) => [use, `url(${hatch(use).toDataURL()})`]));

/** A use's name beside its colour and hatch. */
export function UseLabel({ use }: { use: Use }) {
  return (
    <span class="use">
      <i class="swatch" style={{ backgroundColor: USE_COLOURS[use], backgroundImage: HATCH_URLS.get(use) }} />
      {words(use)}
    </span>
  );
}

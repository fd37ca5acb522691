import { area, fixed } from "../ui/format";
import { Fold } from "../ui/parts";
import { chosenBySize, type Opportunity, titleOf } from "./sites";

const LISTED = 20;

/** The way to a site for those who cannot find it on the map, or point at it. */
export function SiteList({ sites, onPick }: { sites: readonly Opportunity[]; onPick: (site: Opportunity) => void }) {
  const chosen = chosenBySize(sites);
  const largest = chosen.slice(0, LISTED);
  if (!chosen.length) return null;
  return (
    <Fold title="Largest sites" note={`${fixed(largest.length)} of ${fixed(chosen.length)}`}>
      <div class="choices">
        {largest.map((site) => (
          <button key={site.properties.id} type="button" onClick={() => onPick(site)}>
            <span>
              {titleOf(site.properties)}, phase {site.properties.phase}
            </span>
            <small>{area(site.properties.area_m2)}</small>
          </button>
        ))}
      </div>
    </Fold>
  );
}

import type { ComponentChildren } from "preact";
import { useMemo } from "preact/hooks";
import type { Plan, Site } from "../api/types";
import { Linked } from "../map/camera";
import { keptMarks } from "../map/kept";
import type { Layer } from "../map/layers";
import { Marks, UseLegend } from "../map/Legend";
import { MapView, type Pick } from "../map/MapView";
import { landUseLayers } from "../plan/scenes";
import type { Loaded } from "../ui/hooks";
import { Failure, Progress } from "../ui/parts";

interface Side {
  site: Site;
  caption: string;
  layers: Layer[];
  keptM2?: number;
  status?: ComponentChildren;
  onPick?: (pick: Pick) => void;
}

/** A plan's land use, or the reason that it is not there yet. */
export function planSide(site: Site, caption: string, plan: Loaded<Plan>): Side {
  return {
    site,
    caption,
    keptM2: plan.value?.summary.protected_m2,
    layers: plan.value ? landUseLayers(site, plan.value) : [],
    status: plan.busy ? (
      <Progress label="Planning" share={plan.progress} />
    ) : (
      <Failure problem={plan.problem} retry={plan.retry} />
    ),
  };
}

/** Two maps that move together, over one legend. */
export function Pair({ sides, legend }: { sides: [Side, Side]; legend?: ComponentChildren }) {
  const linked = useMemo(() => new Linked(), []);
  return (
    <div class="map-pair">
      {sides.map(({ caption, ...side }, i) => (
        <MapView
          title={i ? "Second map" : "First map"}
          linked={linked}
          toolbar={<h2 class="caption">{caption}</h2>}
          {...side}
        />
      ))}
      <UseLegend>
        <Marks marks={keptMarks(sides.some((side) => side.keptM2))} />
        {legend}
      </UseLegend>
    </div>
  );
}

import type { ComponentChildren } from "preact";
import { useMemo } from "preact/hooks";
import type { Plan, Site } from "../api/types";
import { Linked } from "../map/camera";
import { type Layer, streets } from "../map/layers";
import { UseLegend } from "../map/Legend";
import { MapView, type Pick } from "../map/MapView";
import { landUseLayers } from "../plan/scenes";
import type { Loaded } from "../ui/hooks";
import { Failure, Progress } from "../ui/parts";

interface Side {
  caption: string;
  layers: Layer[];
  status?: ComponentChildren;
  onPick?: (pick: Pick) => void;
}

/** A plan's land use, or the reason that it is not there yet. */
export function planSide(site: Site, caption: string, plan: Loaded<Plan>): Side {
  return {
    caption,
    layers: plan.value ? landUseLayers(site, plan.value) : [streets(site)],
    status: plan.busy ? (
      <Progress label="Planning" share={plan.progress} />
    ) : (
      <Failure problem={plan.problem} retry={plan.retry} />
    ),
  };
}

/** Two maps that move together, over one legend. */
export function Pair({ site, sides, legend }: { site: Site; sides: [Side, Side]; legend?: ComponentChildren }) {
  const linked = useMemo(() => new Linked(), []);
  return (
    <div class="map-pair">
      {sides.map(({ caption, ...side }, i) => (
        <MapView
          site={site}
          title={i ? "Second map" : "First map"}
          linked={linked}
          toolbar={<h2 class="caption">{caption}</h2>}
          {...side}
        />
      ))}
      <UseLegend>{legend}</UseLegend>
    </div>
  );
}

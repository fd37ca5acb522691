import type { Plan, Site } from "../api/types";
import { drawing, rounded } from "../map/drawing";
import { numberOf } from "../map/layers";
import { MapView, type Pick } from "../map/MapView";
import { adjust, route } from "../route";
import { Segmented } from "../ui/fields";
import { words } from "../ui/format";
import type { Loaded } from "../ui/hooks";
import { Failure, Progress } from "../ui/parts";
import type { Outline } from "./AreaPanel";
import { planScene, SHOWS } from "./scenes";

const ALL_TIERS = "all";
const SUBJECTS = [
  ["access", "Blocks"],
  ["streets", "Streets"],
] as const;

interface Props extends Outline {
  site: Site;
  plan: Loaded<Plan>;
  block?: number;
}

export function PlanMap({ site, plan, block, corners, setCorners }: Props) {
  const onStreets = route.value.show === "streets";
  const show = onStreets ? "streets" : (SHOWS.find(([name]) => name === route.value.show)?.[0] ?? "use");
  const ofAccess = onStreets || show === "access";
  const levels = plan.latest?.policy.tiers?.map((tier) => tier.level) ?? [];
  const combined = show === "access" && route.value.tier === ALL_TIERS;
  const level = combined ? undefined : (levels.find((each) => each === route.value.tier) ?? levels[0]);
  const scene = plan.latest && planScene(site, plan.latest, show, level, block);

  const tiers = levels.map((each): [string, string] => [each, words(each)]);
  if (show === "access") tiers.push([ALL_TIERS, "All tiers"]);
  const drawn = corners ? drawing([[...corners, ...corners.slice(0, 1)]]) : [];
  const pick = ({ hit, position }: Pick) => {
    if (corners) setCorners([...corners, rounded(position)]);
    else if (hit?.layer.style.type !== "line")
      adjust({ block: hit && String(numberOf(hit.properties, "block_id") ?? numberOf(hit.properties, "id")) });
  };
  return (
    <MapView
      site={site}
      title="Map of the plan"
      layers={[...(scene?.layers ?? []), ...drawn]}
      legend={scene?.legend}
      tilted={show === "massing"}
      onPick={pick}
      toolbar={
        <>
          <Segmented
            label="Map"
            value={ofAccess ? "access" : show}
            choices={SHOWS}
            onChange={(next) => adjust({ show: next })}
          />
          <div class="buttons">
            {ofAccess && (
              <Segmented
                label="Accessibility of"
                value={show}
                choices={SUBJECTS}
                onChange={(next) => adjust({ show: next })}
              />
            )}
            {(ofAccess || show === "basins") && (
              <Segmented
                label="Tier"
                value={level ?? ALL_TIERS}
                choices={tiers}
                onChange={(tier) => adjust({ tier })}
              />
            )}
          </div>
        </>
      }
      status={
        <>
          {plan.busy && <Progress label="Planning" share={plan.progress} />}
          {plan.problem?.faults.length && plan.latest ? (
            <p class="notice failure">
              This policy cannot be planned, so the map shows the last one that could. {plan.problem.at("").join(" ")}
            </p>
          ) : (
            <Failure problem={plan.problem} retry={plan.retry} />
          )}
        </>
      }
    />
  );
}

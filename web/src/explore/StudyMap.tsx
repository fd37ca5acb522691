import { api, body } from "../api/client";
import { draft } from "../api/drafts";
import { followRun, type Watcher } from "../api/jobs";
import type { Plan, Site, Study } from "../api/types";
import { layerData } from "../map/data";
import { byUse, COOL, filled, numberOf, type Properties, type Ramp, rampColour, streets, textOf } from "../map/layers";
import { RampLegend, spotlight, UseLegend } from "../map/Legend";
import { MapView } from "../map/MapView";
import { Measures } from "../plan/Measures";
import { OpenInPlan } from "../plan/OpenInPlan";
import { landUseLayers, type Scene } from "../plan/scenes";
import { adjust, route } from "../route";
import { Segmented } from "../ui/fields";
import { percent, words } from "../ui/format";
import { useLoad } from "../ui/hooks";
import { Failure, Progress } from "../ui/parts";

const SHOWS = [
  ["policy", "Policy"],
  ["consensus", "Consensus"],
  ["strength", "Its strength"],
] as const;
const STRENGTH: Ramp = {
  title: "Share of the front that agrees",
  colours: COOL,
  min: 0,
  max: 1,
  format: (share) => percent(share, 0),
};

async function samplePlan(study: Study, index: number, knee: number, watcher: Watcher): Promise<Plan> {
  if (index === knee && study.knee_run_id) {
    // Anyone may have deleted the knee's run since.
    const kept = await followRun(study.knee_run_id, watcher).catch(() => undefined);
    if (kept) return kept;
  }
  const params = { path: { id: study.id, index } };
  const { policy } = await body(api.GET("/v1/studies/{id}/samples/{index}", { params, signal: watcher.signal }));
  return draft(study.site_id, policy, watcher);
}

function consensus(site: Site, study: Study, strength: boolean): Scene {
  const data = layerData(site, "studies", study.id, "blocks", ["id", "use", "consensus"]);
  const tip = (block: Properties) => [
    `Block ${textOf(block, "id")}`,
    `${words(textOf(block, "use"))} in ${percent(numberOf(block, "consensus"), 0)} of the front`,
  ];
  if (!strength) return { layers: [streets(site), ...byUse(data, "use", tip, spotlight.value)], legend: <UseLegend /> };
  return {
    layers: [streets(site), ...filled(data, rampColour(STRENGTH, ["get", "consensus"]), tip)],
    legend: <RampLegend ramp={STRENGTH} />,
  };
}

export function StudyMap({ site, study, index, knee }: { site: Site; study: Study; index: number; knee: number }) {
  const show = SHOWS.find(([name]) => name === route.value.show)?.[0] ?? "policy";
  const plan = useLoad([study.id, index], (watcher) => samplePlan(study, index, knee, watcher));
  const drawn = plan.problem ? undefined : plan.latest;
  const scene =
    show === "policy"
      ? { layers: drawn ? landUseLayers(site, drawn) : [streets(site)], legend: <UseLegend /> }
      : consensus(site, study, show === "strength");
  return (
    <aside class="study-map" aria-label="Selected policy">
      <MapView
        site={site}
        title="Map of the study"
        {...scene}
        toolbar={<Segmented label="Map" value={show} choices={SHOWS} onChange={(next) => adjust({ show: next })} />}
        status={
          show === "policy" &&
          (plan.busy ? <Progress label="Planning" share={plan.progress} /> : <Failure problem={plan.problem} />)
        }
      />
      {show === "policy" ? (
        <div class="section">
          <header>
            <p class="title">{index === knee ? `The knee: policy ${index}` : `Policy ${index}`}</p>
            {plan.value && <OpenInPlan plan={plan.value} />}
          </header>
          {drawn && <Measures values={drawn.summary.objectives} />}
        </div>
      ) : (
        <div class="section">
          <p class="title">What the front agrees on</p>
          <p class="hint">
            Each block has the use that most policies on the front give it. Where the consensus is strong, that use
            holds whichever trade-off you choose.
          </p>
        </div>
      )}
    </aside>
  );
}

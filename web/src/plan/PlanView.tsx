import { useState } from "preact/hooks";
import { readOnly } from "../api/key";
import type { Site } from "../api/types";
import type { Position } from "../map/drawing";
import { adjust, route } from "../route";
import { FormProblem } from "../ui/fields";
import { useOffer } from "../ui/offer";
import { AreaPanel } from "./AreaPanel";
import { BlockPanel } from "./BlockPanel";
import { Keeper } from "./Keeper";
import { planOffer } from "./offer";
import { PlanMap } from "./PlanMap";
import { type Editor, filledIn } from "./policy";
import { PolicyForm } from "./PolicyForm";
import { Results } from "./Results";
import { useCurrentPlan } from "./usePlan";

const LAYER_SHOWN: Record<string, string> = { access: "blocks", streets: "segments", basins: "basins" };

export function PlanView({ site }: { site: Site }) {
  const { plan, edits, request } = useCurrentPlan(site.id);
  const block = Math.trunc(Number(route.value.block)) || undefined;
  const [corners, setCorners] = useState<Position[]>();
  const outline = { corners, setCorners };
  const shown = plan.latest;
  useOffer(shown && planOffer(shown, LAYER_SHOWN[route.value.show ?? ""], block));

  const editor: Editor | undefined = shown && {
    // A read-only key's plan, with no run named, is the newest kept and not the default that was asked for.
    policy: readOnly.value ? shown.policy : filledIn(request, shown.policy),
    edit: (change) => adjust({ edits: JSON.stringify({ ...edits, ...change }) }),
  };
  const details = () => {
    if (!shown || !editor) return null;
    if (corners) return <AreaPanel {...outline} {...editor} />;
    return block ? <BlockPanel plan={shown} block={block} {...editor} /> : <Results site={site} plan={shown} />;
  };
  return (
    <FormProblem.Provider value={plan.problem}>
      <main class="workspace three">
        <div class="panel">
          <Keeper site={site} plan={plan.value} />
          {shown && editor && (
            <fieldset disabled={readOnly.value}>
              <PolicyForm
                site={site}
                openM2={shown.summary.open_m2 ?? 0}
                onDrawArea={() => setCorners([])}
                {...editor}
              />
            </fieldset>
          )}
        </div>
        <PlanMap site={site} plan={plan} block={block} {...outline} />
        <aside class="panel results" aria-label="Results" aria-busy={plan.busy} tabIndex={0} key={block}>
          {details()}
        </aside>
      </main>
    </FormProblem.Provider>
  );
}

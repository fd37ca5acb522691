import { parseObject } from "../address";
import { api, body, byId } from "../api/client";
import { draft } from "../api/drafts";
import { followRun, type Watcher } from "../api/jobs";
import { readOnly } from "../api/key";
import { Problem } from "../api/problem";
import type { Plan, Policy } from "../api/types";
import { route } from "../route";
import { type Loaded, pause, useLoad } from "../ui/hooks";
import { keptRuns } from "./kept";
import { edited, type Edits } from "./policy";

/** A read-only key cannot make the default plan, so it starts from the newest that was kept. */
export async function defaultPlan(siteId: string, watcher: Watcher): Promise<Plan> {
  if (!readOnly.peek()) return draft(siteId, {}, watcher);
  const [newest] = await keptRuns(siteId, watcher.signal);
  if (!newest) throw new Problem("No plan has been kept on this site, and a read-only key cannot make one.");
  return followRun(newest.id, watcher);
}

interface Current {
  plan: Loaded<Plan>;
  edits: Edits;
  /** What the plan is being made from. It may leave members to the defaults. */
  request: Policy;
}

/** The plan that the address describes: a kept run or the default policy, with any edits. */
export function useCurrentPlan(siteId: string): Current {
  const { run } = route.value;
  const edits = parseObject(route.value.edits) as Edits;
  const base = useLoad([run], run !== undefined && (({ signal }) => body(api.GET("/v1/runs/{id}", byId(run, signal)))));
  const request = edited(base.value?.policy ?? {}, edits);

  const plan = useLoad(
    [siteId, run, request],
    !base.busy &&
      (async (watcher) => {
        if (base.problem) throw base.problem;
        if (base.value && base.value.site_id !== siteId) throw new Problem("That plan belongs to another site.");
        if (Object.keys(edits).length === 0) return run ? followRun(run, watcher) : defaultPlan(siteId, watcher);
        await pause(watcher);
        return draft(siteId, request, watcher);
      }),
  );
  return {
    plan: { ...plan, busy: plan.busy || base.busy, retry: base.problem ? base.retry : plan.retry },
    edits,
    request,
  };
}

import { useState } from "preact/hooks";
import { api, body, byId } from "../api/client";
import { DRAFT_NAME, isDraft } from "../api/drafts";
import { readOnly } from "../api/key";
import { Problem } from "../api/problem";
import type { Plan, Site } from "../api/types";
import { go, route, within } from "../route";
import { Dialog } from "../ui/Dialog";
import { Select, TextField } from "../ui/fields";
import { Form } from "../ui/Form";
import { useAction, useLoad } from "../ui/hooks";
import { Failure, ReadOnlyNotice, Section } from "../ui/parts";
import { keptRuns, runChoice } from "./kept";

/** Chooses the plan to start from, and keeps the one on screen. */
export function KeptPlans({ site, plan }: { site: Site; plan?: Plan }) {
  const { run, edits } = route.value;
  const kept = useLoad([site.id], ({ signal }) => keptRuns(site.id, signal));
  const [naming, setNaming] = useState(false);
  const start = run ?? (plan && !isDraft(plan) ? plan.id : "");
  const choices = (kept.latest ?? []).map(runChoice);
  if (start && !choices.some(([id]) => id === start)) choices.push([start, kept.busy ? "…" : "Linked plan"]);
  if (!readOnly.value) choices.unshift(["", "The default policy"]);
  return (
    <Section title="Policy">
      <div class="buttons">
        <Select
          aria-label="Plan to start from"
          value={start}
          choices={choices}
          onChange={(id) => go(within({ run: id || undefined, edits: undefined }))}
        />
        <button type="button" class="primary" disabled={!plan || !isDraft(plan)} onClick={() => setNaming(true)}>
          Keep…
        </button>
      </div>
      <p class="hint">
        {edits ? "Changed, and not kept yet. " : readOnly.value ? "" : "Change anything, and the plan follows."}
        {edits && (
          <button type="button" class="link" onClick={() => go(within({ edits: undefined }))}>
            Undo all changes
          </button>
        )}
      </p>
      <Failure problem={kept.problem} retry={kept.retry} />
      <ReadOnlyNotice />
      {naming && plan && <KeepDialog plan={plan} onKept={kept.retry} onClose={() => setNaming(false)} />}
    </Section>
  );
}

function KeepDialog({ plan, onKept, onClose }: { plan: Plan; onKept: () => void; onClose: () => void }) {
  const [name, setName] = useState("");
  const keeping = useAction();
  const keep = async () => {
    if (name.trim() === DRAFT_NAME) throw new Problem("That name marks the plans that are not kept. Choose another.");
    const run = await body(
      api.POST("/v1/sites/{id}/runs", { ...byId(plan.site_id), body: { ...plan.policy, name: name.trim() } }),
    );
    onKept();
    return run.id;
  };
  const open = (run: string) => {
    onClose();
    go(within({ run, edits: undefined }));
  };
  return (
    <Dialog title="Keep this plan" onClose={onClose}>
      <Form action={keeping} work={keep} then={open}>
        <p class="hint">A kept plan stays on the server, where you can compare it, and others can open it.</p>
        <TextField label="Name" at="/name" placeholder="More housing" value={name} onChange={setName} />
        <Failure problem={keeping.problem} />
        <button class="primary">Keep the plan</button>
      </Form>
    </Dialog>
  );
}

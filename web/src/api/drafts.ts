// Every change of policy is a run on the server. Those runs are drafts: a tab holds its latest few and
// deletes the rest. It deletes only ids that it was given for a draft, never by name, and keeping
// a plan makes a new run that is not one of them.
import { api, body, byId, root } from "./client";
import { followRun, type Watcher } from "./jobs";
import { authorization, readOnly } from "./key";
import { asProblem, Problem } from "./problem";
import type { Plan, Policy, Run } from "./types";

export const DRAFT_NAME = "Workbench draft";
const HELD_PER_SITE = 6;
const LEDGER = `frontage.draft ${root} `;
const ORPHANED_AFTER_MS = 24 * 60 * 60 * 1000;

/** This tab's drafts, finished or not. The ledger in localStorage outlives a tab that crashes. */
const owned = new Set<string>();
/** Finished drafts by site and policy, the least recently used first. */
const held = new Map<string, Plan>();

export function isDraft(run: Run): boolean {
  return run.name === DRAFT_NAME;
}

export async function draft(siteId: string, policy: Policy, watcher: Watcher): Promise<Plan> {
  if (readOnly.peek()) throw new Problem("This plan has not been kept, and a read-only key cannot make it.");
  const request = { ...policy, name: DRAFT_NAME };
  const key = JSON.stringify([siteId, request]);
  const made = (await stillHeld(key, watcher)) ?? (await make(siteId, request, watcher));
  const plan = held.get(key) ?? made;
  if (plan.id !== made.id) discard(made.id);
  held.delete(key);
  held.set(key, plan);
  for (const [oldKey, old] of [...held].filter(([, other]) => other.site_id === siteId).slice(0, -HELD_PER_SITE)) {
    held.delete(oldKey);
    discard(old.id);
  }
  return plan;
}

/** The same plan: a draft is made again if it has been deleted since. */
export async function revived(plan: Plan, watcher: Watcher): Promise<Plan> {
  if (!isDraft(plan)) return plan;
  const [key] = [...held].find(([, other]) => other.id === plan.id) ?? [];
  return (key && (await stillHeld(key, watcher))) || draft(plan.site_id, plan.policy, watcher);
}

/** Another tab may have taken a day-old draft for an orphan, and anyone may delete a run. */
async function stillHeld(key: string, watcher: Watcher): Promise<Plan | undefined> {
  const plan = held.get(key);
  if (!plan) return undefined;
  try {
    return await followRun(plan.id, watcher);
  } catch (error) {
    if (asProblem(error).transient) throw error;
    held.delete(key);
    discard(plan.id);
    return undefined;
  }
}

async function make(siteId: string, policy: Policy, watcher: Watcher): Promise<Plan> {
  // Never aborted, as that would lose the id of a run that the server goes on to make.
  const { id } = await body(api.POST("/v1/sites/{id}/runs", { ...byId(siteId), body: policy }));
  // Only now is it known that this tab has a key that may delete.
  discardOrphans();
  owned.add(id);
  localStorage.setItem(LEDGER + id, String(Date.now()));
  try {
    return await followRun(id, watcher);
  } catch (error) {
    discard(id);
    throw error;
  }
}

function discard(id: string): void {
  owned.delete(id);
  // Struck off first, as a closing tab never hears the answer.
  localStorage.removeItem(LEDGER + id);
  const leaveForLater = () => localStorage.setItem(LEDGER + id, "0");
  fetch(`${root}/v1/runs/${id}`, { method: "DELETE", headers: authorization(), keepalive: true }).then((response) => {
    if (!response.ok && response.status !== 404) leaveForLater();
  }, leaveForLater);
}

function discardOrphans(): void {
  for (const entry of Object.keys(localStorage).filter((name) => name.startsWith(LEDGER))) {
    if (Date.now() - Number(localStorage.getItem(entry)) > ORPHANED_AFTER_MS) discard(entry.slice(LEDGER.length));
  }
}

/** Deletes this tab's drafts when it closes. */
export function tidyDrafts(): void {
  addEventListener("pagehide", () => owned.forEach(discard));
  addEventListener("pageshow", (event) => {
    if (event.persisted) location.reload();
  });
}

import type { Page } from "playwright-core";
import type { Policy, Run } from "../src/api/types";
import { settled } from "./browser";
import { call } from "./service";

/** Does something, and returns the policy that the page then posts, and its run. */
export async function planned(page: Page, service: string, act: () => Promise<unknown>) {
  // Chromium gives the body of a cloned request only if it is intercepted.
  await page.route("**/runs", (route) => route.continue(), { times: 1 });
  const [response] = await Promise.all([
    page.waitForResponse((answer) => answer.request().method() === "POST" && answer.url().endsWith("/runs")),
    act(),
  ]);
  const { id } = (await response.json()) as Run;
  const run = await call<Run>(`${service}/v1/runs/${id}`);
  await settled(page);
  return { posted: response.request().postDataJSON() as Policy, run };
}

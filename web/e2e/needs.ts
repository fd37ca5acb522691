import { beforeEach, vi } from "vitest";
import { executablePath, PATIENCE_MS } from "./browser";
import { binary } from "./service";

/** Skips the test if something is lacking, but fails it in CI. */
export function need(thing: unknown, lack: string, skip: (note: string) => void): void {
  if (thing) return;
  if (process.env.CI) throw new Error(lack);
  skip(lack);
}

/** Sets up a file whose tests drive Chromium against the binary. */
export function needsBrowser(): void {
  vi.setConfig({ testTimeout: 6 * PATIENCE_MS, hookTimeout: PATIENCE_MS });
  beforeEach(({ skip }) => {
    need(binary, "FRONTAGE_BIN does not name a frontage binary", skip);
    need(executablePath, "there is no chromium on PATH", skip);
  });
}

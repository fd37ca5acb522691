import { signal } from "@preact/signals";

const STORED = "frontage.key";

/** Kept for the tab's life, and only ever sent as a header. */
export const apiKey = signal(sessionStorage.getItem(STORED) ?? "");

/** Set once the server has refused to let this key write. */
export const readOnly = signal(false);

/** Why the key dialog is open, or null while it is not. */
export const keyPrompt = signal<"needed" | "refused" | "change" | null>(null);

let waiting: (() => void)[] = [];

/** Opens the key dialog, and resolves when a key has been entered. */
export function askForKey(): Promise<void> {
  keyPrompt.value = apiKey.value ? "refused" : "needed";
  return new Promise((resolve) => waiting.push(resolve));
}

export function setKey(key: string): void {
  sessionStorage.setItem(STORED, key);
  apiKey.value = key;
  readOnly.value = false;
  keyPrompt.value = null;
  for (const resolve of waiting) resolve();
  waiting = [];
}

export function authorization(): Record<string, string> {
  const key = apiKey.peek();
  return key ? { Authorization: `Bearer ${key}` } : {};
}

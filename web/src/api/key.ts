import { computed, signal } from "@preact/signals";

const STORED = "frontage.key";
const RIGHTS = "frontage.rights";

/** Kept for the tab's life, and only ever sent as a header. */
export const apiKey = signal(sessionStorage.getItem(STORED) ?? "");

/** What the key may do, or null until the server has been asked. */
export const rights = signal(sessionStorage.getItem(RIGHTS));

export const readOnly = computed(() => rights.value === "read");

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
  sessionStorage.removeItem(RIGHTS);
  apiKey.value = key;
  rights.value = null;
  keyPrompt.value = null;
  for (const resolve of waiting) resolve();
  waiting = [];
}

export function setRights(found: "read" | "write"): void {
  sessionStorage.setItem(RIGHTS, found);
  rights.value = found;
}

export function authorization(): Record<string, string> {
  const key = apiKey.peek();
  return key ? { Authorization: `Bearer ${key}` } : {};
}

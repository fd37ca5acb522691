import { computed, signal } from "@preact/signals";
import type { Use, UseEntry } from "./api/types";

/** The open site's land uses, in its order of priority. */
export const siteUses = signal<readonly UseEntry[]>([]);

export const landUses = computed(() => siteUses.value.map(({ name }) => name));

/** The first housing use, which takes the land that the others leave. */
export const remainder = computed(() => siteUses.value.find(({ role }) => role === "housing")?.name);

const entryOf = (use: Use) => siteUses.value.find(({ name }) => name === use);

export const labelOf = (use: Use): string => entryOf(use)?.label ?? use;

export const colourOf = (use: Use): string => entryOf(use)?.colour ?? "#ffffff";

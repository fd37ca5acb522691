import type { Schemas } from "./types";

type Faults = Schemas["Problem"]["errors"];

/** A failure in words, with the fields at fault if the server named any. */
export class Problem extends Error {
  constructor(
    message: string,
    readonly faults: Faults = [],
    /** Whether the same request may succeed later. */
    readonly transient = false,
  ) {
    super(sentence(message));
  }

  /** What is wrong at a JSON Pointer, and with `deep`, anywhere under it. */
  at(pointer: string, deep = true): string[] {
    return this.faults
      .filter((fault) => fault.pointer === pointer || (deep && fault.pointer.startsWith(`${pointer}/`)))
      .map(({ detail }) => sentence(/^(is|has|must|cannot|picks) /.test(detail) ? `this ${detail}` : detail));
  }
}

/** Gives a capital and a full stop, but leaves a leading field name as it is spelt. */
function sentence(text: string): string {
  const opened = /^[a-z]+ /.test(text) ? text.charAt(0).toUpperCase() + text.slice(1) : text;
  return /[.?!]$/.test(opened) ? opened : `${opened}.`;
}

export async function readProblem(response: Response): Promise<Problem> {
  // A proxy's error page is not JSON.
  const body = (await response.json().catch(() => null)) as Partial<Schemas["Problem"]> | null;
  const { status } = response;
  return new Problem(
    body?.detail ?? `The server answered with status ${status}.`,
    body?.errors,
    status >= 500 || status === 429,
  );
}

export function asProblem(error: unknown): Problem {
  if (error instanceof Problem) return error;
  return new Problem(error instanceof Error ? error.message : String(error), [], true);
}

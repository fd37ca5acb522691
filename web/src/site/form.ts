import { useState } from "preact/hooks";
import { Problem } from "../api/problem";
import { words } from "../ui/format";
import type { Role } from "./roles";

export interface Chosen {
  file: File;
  role: Role;
}

/** Files and options as a multipart form. The crosswalk is an option, so it goes as text. */
export async function formOf(chosen: readonly Chosen[], options: Record<string, string>): Promise<FormData> {
  const form = new FormData();
  for (const [name, value] of Object.entries(options)) if (value.trim()) form.set(name, value.trim());
  for (const { file, role } of chosen) {
    if (form.has(role)) {
      const detail = "Two files have this role. Change one, or remove it.";
      throw new Problem(`${words(role)}: ${detail}`, [{ pointer: `/${role}`, detail }]);
    }
    form.set(role, role === "crosswalk" ? await file.text() : file);
  }
  return form;
}

/** The state of an upload's options, and the properties that bind a field to one. */
export function useOptions(initial: Record<string, string> = {}) {
  const [options, setOptions] = useState(initial);
  const option = (name: string) => ({
    at: `/${name}`,
    value: options[name] ?? "",
    onChange: (value: string) => setOptions({ ...options, [name]: value }),
  });
  return { options, option };
}

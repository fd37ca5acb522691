import type { Growth } from "../api/types";
import type { Editor } from "../plan/policy";

export function editGrowth({ stated, edit }: Editor, change: Growth): void {
  edit({ growth: { ...stated.growth, ...change } });
}

/** Adds or strikes the land in a GeoJSON geometry. */
export function addRule(editor: Editor, list: "add" | "strike", within: object): void {
  editGrowth(editor, { [list]: [...(editor.stated.growth?.[list] ?? []), { within }] });
}

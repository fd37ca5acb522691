import type { Growth, Schemas } from "../api/types";
import type { Editor } from "../plan/policy";

export function editGrowth({ stated, edit }: Editor, change: Growth): void {
  edit({ growth: { ...stated.growth, ...change } });
}

export function addRule(editor: Editor, list: "add" | "strike", rule: Schemas["SiteRule"]): void {
  editGrowth(editor, { [list]: [...(editor.stated.growth?.[list] ?? []), rule] });
}

import { useLayoutEffect, useRef } from "preact/hooks";
import type { Site } from "../api/types";
import type { Editor } from "../plan/policy";
import { within } from "../route";
import { FieldError } from "../ui/fields";
import { Link } from "../ui/parts";
import { landChoices, RuleForm, ruleOn } from "./RuleForm";
import { addAreaRule, effectsOf, nameOf, openRule } from "./rules";
import { Spreadsheet } from "./Spreadsheet";

export function AreasEditor({ site, onDraw, ...editor }: Editor & { site: Site; onDraw: () => void }) {
  const { areas = [] } = editor.stated;
  const change = (next: typeof areas) => {
    openRule.value = undefined;
    editor.edit({ areas: next.length ? next : null });
  };
  // The focus follows a rule that is moved, so that it can be moved again.
  const list = useRef<HTMLOListElement>(null);
  const moved = useRef<string>();
  useLayoutEffect(() => {
    if (moved.current) list.current?.querySelector<HTMLElement>(`[data-mover="${moved.current}"]`)?.focus();
    moved.current = undefined;
  });
  const [firstLand] = landChoices(site);
  return (
    <>
      <p class="hint">
        Exclude land, limit it, or give it a density, a priority or a quota. The strictest limit holds, unless a later
        rule overrides it.{" "}
        {!site.overlays?.length && (
          <Link to={within({ view: "site" })} class="link">
            Add overlays to the site, such as zoning or a flood zone.
          </Link>
        )}
      </p>
      <ol class="area-rules" ref={list}>
        {areas.map((rule, place) => {
          const name = nameOf(rule, place);
          const isOpen = openRule.value === place;
          const mover = (to: number, direction: string, arrow: string) => {
            const isStuck = to < 0 || to >= areas.length;
            const move = () => {
              if (isStuck) return;
              moved.current = `${to} ${direction}`;
              change(areas.toSpliced(place, 1).toSpliced(to, 0, rule));
            };
            return (
              <button
                type="button"
                class="icon"
                data-mover={`${place} ${direction}`}
                aria-label={`Move ${name} ${direction}`}
                aria-disabled={isStuck}
                onClick={move}
              >
                {arrow}
              </button>
            );
          };
          return (
            <li key={place}>
              <header>
                <button
                  type="button"
                  class="link"
                  aria-expanded={isOpen}
                  onClick={() => (openRule.value = isOpen ? undefined : place)}
                >
                  {name}
                </button>
                {mover(place - 1, "up", "↑")}
                {mover(place + 1, "down", "↓")}
                <button
                  type="button"
                  class="icon"
                  aria-label={`Remove ${name}`}
                  onClick={() => change(areas.toSpliced(place, 1))}
                >
                  ×
                </button>
              </header>
              {isOpen ? (
                <RuleForm
                  site={site}
                  at={`/areas/${place}`}
                  rule={rule}
                  onChange={(next) => editor.edit({ areas: areas.with(place, next) })}
                />
              ) : (
                <>
                  <p class="hint">{effectsOf(rule)}</p>
                  <FieldError at={`/areas/${place}`} />
                </>
              )}
            </li>
          );
        })}
      </ol>
      <FieldError at="/areas" deep={false} />
      <div class="buttons">
        {firstLand && (
          <button type="button" onClick={() => addAreaRule(editor, ruleOn(firstLand[0], {}))}>
            Add a rule
          </button>
        )}
        <button type="button" onClick={onDraw}>
          Draw a rule’s land
        </button>
        {areas.length > 1 && (
          <button type="button" class="quiet" onClick={() => change([])}>
            Remove all
          </button>
        )}
      </div>
      <Spreadsheet site={site} onRead={(rules) => change([...areas, ...rules])} />
    </>
  );
}

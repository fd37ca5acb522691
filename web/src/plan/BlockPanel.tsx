import { api, body } from "../api/client";
import { readOnly } from "../api/key";
import type { Plan, Schemas, Use } from "../api/types";
import { UseLabel } from "../map/UseLabel";
import { adjust } from "../route";
import { type Choices, NumberField, SelectField } from "../ui/fields";
import { area, fixed, words } from "../ui/format";
import { useLoad } from "../ui/hooks";
import { Failure, Progress, Section, Table } from "../ui/parts";
import { USES } from "../vocabulary";
import { type Editor, ruleOf, withRule } from "./policy";

const LOCKS: Choices<Use | ""> = [["", "Not locked"], ...USES.map((use) => [use, words(use)] as const)];

export function BlockPanel({ plan, block, ...editor }: Editor & { plan: Plan; block: number }) {
  const path = { id: plan.id, block };
  const loaded = useLoad([path], ({ signal }) =>
    body(api.GET("/v1/runs/{id}/blocks/{block}/explanation", { params: { path }, signal })),
  );
  const explanation = loaded.latest?.block_id === block ? loaded.latest : undefined;
  return (
    <div class="block-panel" role="region" aria-label={`Block ${block}`} aria-busy={loaded.busy}>
      <div class="section">
        <header>
          <p class="title">Block {block}</p>
          <button type="button" class="link" onClick={() => adjust({ block: undefined })}>
            Back to the whole plan
          </button>
        </header>
        <Failure problem={loaded.problem} retry={loaded.retry} />
        {!explanation && loaded.busy && <Progress label="Loading" />}
        {explanation && <Lots lots={explanation.lots} />}
      </div>
      {explanation && (
        <>
          <Lock {...editor} block={block} />
          <Section title="Why">
            <div class="story" aria-live="polite">
              {explanation.sentences.map((sentence) => (
                <p>{sentence}</p>
              ))}
            </div>
          </Section>
        </>
      )}
    </div>
  );
}

function Lots({ lots }: { lots: Schemas["ExplainedLot"][] }) {
  const rows = lots.map((lot) => [
    <UseLabel use={lot.use} />,
    area(lot.area_m2),
    fixed(lot.far, 1),
    `${fixed(lot.height_m)} m`,
  ]);
  return <Table head={["Lot", "Area", "FAR", "Height"]} rows={rows} />;
}

function Lock({ policy, edit, block }: Editor & { block: number }) {
  const rule = ruleOf(policy, block);
  const at = `/blocks/${rule ? (policy.blocks?.indexOf(rule) ?? -1) : -1}`;
  const change = (part: Parameters<typeof withRule>[2]) => edit({ blocks: withRule(policy, block, part) });
  const setFAR = (far?: number) => change({ far });
  const setHeight = (max_height_m?: number) => change({ max_height_m });
  return (
    <Section title="Lock">
      <fieldset disabled={readOnly.value}>
        <SelectField
          label="Lock the use"
          at={`${at}/use`}
          value={rule?.use ?? ""}
          choices={LOCKS}
          onChange={(use) => change({ use: use || undefined })}
        />
        <NumberField
          label="Lock the FAR"
          at={`${at}/far`}
          step={0.1}
          placeholder="Free"
          value={rule?.far}
          onChange={setFAR}
          onClear={setFAR}
        />
        <NumberField
          label="Cap the height"
          at={`${at}/max_height_m`}
          unit="m"
          placeholder="None"
          value={rule?.max_height_m}
          onChange={setHeight}
          onClear={setHeight}
        />
      </fieldset>
    </Section>
  );
}

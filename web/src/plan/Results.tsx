import { useState } from "preact/hooks";
import type { Plan, Site, UseNumbers } from "../api/types";
import { Allowed } from "../areas/Allowed";
import { UseLabel } from "../map/UseLabel";
import { adjust } from "../route";
import { Segmented } from "../ui/fields";
import { area, fixed, percent } from "../ui/format";
import { Failure, Figures, Fold, Section, Table, Warnings } from "../ui/parts";
import { colourOf, landUses } from "../uses";
import { criteriaOf } from "./figures";
import { Indicators } from "./Indicators";
import { Measures } from "./Measures";
import { useIndicators } from "./useIndicators";

const KINDS = [
  ["land_shares", "Land"],
  ["floor_shares", "Floor"],
] as const;

export function Results({ site, plan }: { site: Site; plan: Plan }) {
  const { summary } = plan;
  const { criteria } = summary;
  const indicators = useIndicators(plan);
  const { capacity } = indicators.latest ?? {};
  const kept = plan.policy.areas?.some(({ exclude }) => exclude) ? "protected or excluded" : "protected";
  const [kind, setKind] = useState<(typeof KINDS)[number][0]>("land_shares");
  return (
    <>
      <Section title="Result">
        <Figures
          figures={[
            ["Homes", fixed(capacity?.dwellings)],
            ["Jobs", fixed(capacity?.jobs)],
            ["Floor area, m²", fixed(summary.floor_area_m2)],
            ["Tallest", `${fixed(summary.height_m.max)} m`],
          ]}
        />
        {Boolean(summary.protected_m2) && (
          <p class="hint">
            {area(summary.protected_m2)} of {kept} land is kept.
          </p>
        )}
        <Warnings folded warnings={plan.warnings} />
        <BlockFinder count={site.block_count} />
      </Section>
      <Allowed site={site} plan={plan} />
      <Failure problem={indicators.problem} retry={indicators.retry} />
      {indicators.latest && <Indicators site={site} indicators={indicators.latest} />}
      <section class="section" aria-label="Shares">
        <header>
          <h2>Shares</h2>
          <Segmented label="Kind of share" value={kind} choices={KINDS} onChange={setKind} />
        </header>
        <ShareBars target={plan.policy[kind] ?? {}} achieved={summary[kind]} />
      </section>
      {criteria && (
        <Fold title="Criteria">
          <Table
            head={["", "Paper’s rule", "Refined"]}
            rows={criteriaOf(site).map(([name, label]) => [
              label,
              fixed(criteria.before[name], 2),
              <strong>{fixed(criteria.after[name], 2)}</strong>,
            ])}
          />
          <p class="hint">From 0 to 1, and higher is better.</p>
        </Fold>
      )}
      <Fold title="Objectives">
        <Measures values={summary.objectives} />
        <p class="hint">Higher utility is better; for the others, lower.</p>
      </Fold>
    </>
  );
}

function BlockFinder({ count }: { count: number }) {
  const find = (event: Event & { currentTarget: HTMLFormElement }) => {
    event.preventDefault();
    adjust({ block: event.currentTarget.querySelector("input")?.value });
  };
  return (
    <form class="finder" onSubmit={find}>
      <p class="hint">Pick a block on the map to read why it got its use, and to lock it.</p>
      <input type="number" aria-label="Block number" placeholder="Or its number" required min={1} max={count} />
      <button>Explain</button>
    </form>
  );
}

/** A bar for what each use got, and a tick at its target. */
function ShareBars({ target, achieved }: { target: UseNumbers; achieved: UseNumbers }) {
  const largest = Math.max(...landUses.value.flatMap((use) => [target[use] ?? 0, achieved[use] ?? 0]));
  const along = (share = 0) => `${(100 * share) / (largest || 1)}%`;
  const rows = landUses.value.map((use) => [
    <UseLabel use={use} />,
    <span class="bullet">
      <i style={{ width: along(achieved[use]), background: colourOf(use) }} />
      <b style={{ left: along(target[use]) }} />
    </span>,
    percent(target[use] ?? 0),
    <strong>{percent(achieved[use])}</strong>,
  ]);
  return (
    <div class="share-bars">
      <Table head={["Use", "", "Target", "Achieved"]} rows={rows} />
    </div>
  );
}

import type { Schemas, Site } from "../api/types";
import { countToday, isCount, sources } from "../site/basis";
import { fixed } from "../ui/format";
import { Section, Table } from "../ui/parts";
import { siteUses } from "../uses";
import { measure } from "./figures";
import { HomesByTransit } from "./HomesByTransit";

/** A plan's indicators, beside today's if the site has buildings or places. */
export function Indicators({ site, indicators }: { site: Site; indicators: Schemas["Indicators"] }) {
  const { capacity, plan: pattern, today, rates, dwellings_by_ptal } = indicators;
  const [near, nearToday] = [pattern.housing_near, today?.housing_near];
  const walks = (role: Schemas["Role"], place: string, within: "within_400_m" | "within_800_m") =>
    Object.fromEntries(
      siteUses.value
        .filter((use) => use.role === role)
        .map(({ name }) => [`housing_near_${name}_${within}`, [near[name]?.[within], nearToday?.[place]?.[within]]]),
    );
  const figures: Record<string, (number | null | undefined)[]> = {
    dwellings: [capacity.dwellings, today?.capacity?.dwellings],
    residents: [capacity.residents, today?.capacity?.residents],
    jobs: [capacity.jobs, today?.capacity?.jobs],
    ...walks("green", "park", "within_400_m"),
    ...walks("school", "school", "within_800_m"),
    housing_next_to_industry_or_transport: [pattern.housing_next_to_industry_or_transport],
  };
  const rows = Object.entries(figures).map(([name, [planned, now]]) => {
    const { label, format } = measure(name);
    const before = isCount(name) ? countToday(site, name, now) : format(now);
    return today ? [label, before, format(planned)] : [label, format(planned)];
  });
  return (
    <Section title="Homes, jobs and walks">
      <Table head={today ? ["", "Today", "Plan"] : undefined} rows={rows} />
      {site.today && <p class="hint">Today: {sources(site.today)}</p>}
      <HomesByTransit
        columns={[
          ["Today", today?.dwellings_by_ptal],
          ["Plan", dwellings_by_ptal],
        ]}
      />
      <p class="hint">
        At {fixed(rates.resident_m2)} m² of floor a resident. Distances are along streets
        {nearToday && ", and today’s are to real parks and schools"}.
      </p>
    </Section>
  );
}

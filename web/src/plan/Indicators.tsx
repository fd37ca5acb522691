import { api, body, byId } from "../api/client";
import type { Plan, Schemas } from "../api/types";
import { fixed } from "../ui/format";
import { useLoad } from "../ui/hooks";
import { Failure, Section, Table } from "../ui/parts";
import { siteUses } from "../uses";
import { measure } from "./figures";

/** A plan's indicators, beside today's if the site has buildings or places. */
export function Indicators({ plan }: { plan: Plan }) {
  const loaded = useLoad([plan.id], ({ signal }) => body(api.GET("/v1/runs/{id}/indicators", byId(plan.id, signal))));
  if (loaded.problem) return <Failure problem={loaded.problem} retry={loaded.retry} />;
  if (!loaded.latest) return null;
  const { capacity, plan: pattern, today, rates } = loaded.latest;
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
    land_use_mix: [pattern.land_use_mix],
  };
  const rows = Object.entries(figures).map(([name, [planned, now]]) => {
    const { label, format } = measure(name);
    return today ? [label, format(planned), format(now)] : [label, format(planned)];
  });
  return (
    <Section title="Indicators">
      <Table head={today ? ["", "Plan", "Today"] : undefined} rows={rows} />
      <p class="hint">
        At {fixed(rates.resident_m2)} m² of floor a resident. Distances are along streets
        {nearToday && ", and today’s are to real parks and schools"}.
      </p>
    </Section>
  );
}

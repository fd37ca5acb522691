import { api, body, byId } from "../api/client";
import { readOnly } from "../api/key";
import type { Site } from "../api/types";
import { HomesByTransit } from "../plan/HomesByTransit";
import { fixed, percent, words } from "../ui/format";
import { useLoad } from "../ui/hooks";
import { Failure, Figures, Section, Table } from "../ui/parts";
import { PLACE_COLOURS } from "../vocabulary";
import { homesBasis, shown, sources } from "./basis";

/** What a site's buildings and places add up to. */
export function Today({ site: { id, today }, onAdd }: { site: Site; onAdd: () => void }) {
  const loaded = useLoad([id], ({ signal }) => body(api.GET("/v1/sites/{id}/indicators", byId(id, signal))));
  const { capacity, housing_near, dwellings_by_ptal } = loaded.value?.today ?? {};
  if (!today && !housing_near && !loaded.problem) return null;
  const walks = Object.keys(PLACE_COLOURS).flatMap((kind) => {
    const near = housing_near?.[kind];
    return near ? [[words(kind), percent(near.within_400_m, 0), percent(near.within_800_m, 0)]] : [];
  });
  return (
    <Section title="Today">
      {today && (
        <>
          <Figures
            figures={[
              ["Homes", shown(today.dwellings, homesBasis(today))],
              ["Residents", shown(today.residents, today.residents_basis)],
              ["Jobs", shown(today.jobs ?? capacity?.jobs, today.jobs_basis)],
              ["Buildings", fixed(today.building_count)],
              ["Floor area, m²", fixed(today.floor_area_m2)],
            ]}
          />
          <p class="hint">
            {sources(today)} Storeys are estimated for {percent(today.estimated_share, 0)} of the floor area.
          </p>
          {(homesBasis(today) === "map" || today.jobs_basis === "map") && (
            <button type="button" class="block" disabled={readOnly.value} onClick={onAdd}>
              Add a census or totals
            </button>
          )}
        </>
      )}
      {walks.length > 0 && <Table head={["Homes within a walk", "400 m", "800 m"]} rows={walks} />}
      <HomesByTransit columns={[["Today", dwellings_by_ptal]]} />
      <Failure problem={loaded.problem} retry={loaded.retry} />
    </Section>
  );
}

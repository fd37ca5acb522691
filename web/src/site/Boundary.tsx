import { useState } from "preact/hooks";
import type { Site } from "../api/types";
import { Corners } from "../map/Corners";
import { type Outline, polygonOf } from "../map/outline";
import { Section } from "../ui/parts";
import { AddToSite } from "./AddToSite";

export function Boundary({ site, ...outline }: Outline & { site: Site }) {
  const { corners = [] } = outline;
  const [file, setFile] = useState<File>();
  const finish = () => setFile(new File([JSON.stringify(polygonOf(corners))], "drawn-boundary.geojson"));
  return (
    <Section title="Draw a boundary">
      <Corners {...outline}>Only the land inside is planned. The streets around it still count.</Corners>
      <button type="button" class="primary block" disabled={corners.length < 3} onClick={finish}>
        Use this boundary
      </button>
      {file && (
        <AddToSite
          site={site}
          files={[{ file, role: "boundary" }]}
          name={`Part of ${site.name}`.slice(0, 200)}
          onClose={() => setFile(undefined)}
        />
      )}
    </Section>
  );
}

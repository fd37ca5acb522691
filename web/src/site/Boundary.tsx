import { useState } from "preact/hooks";
import type { Site } from "../api/types";
import { Corners } from "../map/Corners";
import { type Outline, polygonOf } from "../map/outline";
import { Dialog } from "../ui/Dialog";
import { Section } from "../ui/parts";
import { type Filled, sentFor, Upload } from "./Upload";

/** A site never changes and its files are not kept, so a boundary makes another site, from the same upload. */
export function Boundary({ site, ...outline }: Outline & { site: Site }) {
  const { corners = [] } = outline;
  const [filled, setFilled] = useState<Filled>();
  const finish = () => {
    const sent = sentFor.get(site.id);
    const others = sent?.chosen.filter(({ role }) => role !== "boundary") ?? [];
    const file = new File([JSON.stringify(polygonOf(corners))], "drawn-boundary.geojson");
    setFilled({
      ...sent,
      chosen: [...others, { file, role: "boundary" }],
      options: { ...sent?.options, name: `Part of ${site.name}`.slice(0, 200), boundary_layer: "" },
    });
  };
  return (
    <Section title="Draw a boundary">
      <Corners {...outline}>Only the land inside is planned. The streets around it still count.</Corners>
      <button type="button" class="primary block" disabled={corners.length < 3} onClick={finish}>
        Use this boundary
      </button>
      {filled && (
        <Dialog title="Make a site of this part" onClose={() => setFilled(undefined)}>
          {!sentFor.has(site.id) && <p>The server does not keep files. Add those that this site was made from.</p>}
          <Upload filled={filled} />
        </Dialog>
      )}
    </Section>
  );
}

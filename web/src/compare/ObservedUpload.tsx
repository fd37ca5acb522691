import { useState } from "preact/hooks";
import { api, byId } from "../api/client";
import { Files } from "../site/Files";
import { type Chosen, formOf, useOptions } from "../site/form";
import { TextField } from "../ui/fields";
import { Form } from "../ui/Form";
import { useAction } from "../ui/hooks";
import { Card, Failure, Progress, ReadOnlyNotice, Warnings } from "../ui/parts";
import type { ModeProps } from "./CompareView";

export function ObservedUpload({ site, menu, onDone }: ModeProps & { onDone: () => void }) {
  const [chosen, setChosen] = useState<Chosen[]>([]);
  const { options, option } = useOptions();
  const upload = useAction();
  const add = async () => {
    const form = await formOf(chosen, options);
    await api.PUT("/v1/sites/{id}/observed", { ...byId(site.id), body: {}, bodySerializer: () => form });
    onDone();
  };
  return (
    <>
      <div class="panel">{menu}</div>
      <div class="sheet">
        <div class="narrow">
          <Card
            title="Add today’s land use"
            note={
              'Zoning or land-use polygons. Unless their codes are the eight uses, add a crosswalk.json, such as {"RM": "residential", "OS": "green"}.'
            }
          >
            <ReadOnlyNotice />
            <Warnings warnings={site.observed?.warnings ?? []} />
            <Form action={upload} work={add}>
              <Files
                prompt="Drop your zoning here"
                roles={["observed", "crosswalk"]}
                chosen={chosen}
                onChange={setChosen}
              />
              <TextField
                label="Attribute that holds the codes"
                placeholder="Needed if there are several"
                {...option("observed_field")}
              />
              <TextField
                label="Coordinate system, if the file states none"
                placeholder="EPSG:27700"
                {...option("crs")}
              />
              <Failure problem={upload.problem} />
              {upload.busy ? (
                <Progress label="Laying it over the blocks" />
              ) : (
                <button class="primary" disabled={!chosen.length}>
                  Add it to the site
                </button>
              )}
            </Form>
          </Card>
        </div>
      </div>
    </>
  );
}

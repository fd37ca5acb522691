import { useRef, useState } from "preact/hooks";
import { api, body, byId } from "../api/client";
import type { Site } from "../api/types";
import { Field } from "../ui/fields";
import { counted } from "../ui/format";
import { useAction } from "../ui/hooks";
import { Progress, Warnings } from "../ui/parts";
import type { AreaRule } from "./rules";

/** Has the server turn a CSV into rules. */
export function Spreadsheet({ site, onRead }: { site: Site; onRead: (rules: AreaRule[]) => void }) {
  const reading = useAction();
  const [read, setRead] = useState<{ name: string; count: number; warnings: string[] }>();
  // The rules may be edited while the file is read.
  const latest = useRef(onRead);
  latest.current = onRead;
  const load = (file: File) => {
    const form = new FormData();
    form.set("areas", file);
    setRead(undefined);
    reading.start(
      () => body(api.POST("/v1/sites/{id}/areas", { ...byId(site.id), body: {}, bodySerializer: () => form })),
      ({ areas, warnings }) => {
        setRead({ name: file.name, count: areas.length, warnings });
        latest.current(areas);
      },
    );
  };
  const { problem } = reading;
  const faults = problem?.faults.length ? problem.at("") : problem && [problem.message];
  return (
    <>
      <Field
        stacked
        label="Add rules from a CSV"
        hint="A row for each rule, with columns such as zone, max_far and Max height (ft)."
      >
        {(control) => (
          <>
            <input
              type="file"
              {...control}
              aria-invalid={Boolean(problem)}
              onChange={({ currentTarget: input }) => {
                if (input.files?.[0]) load(input.files[0]);
                input.value = "";
              }}
            />
            {faults && (
              <p class="field-error" role="alert" id={`${control.id}-error`}>
                {faults.join(" ")}
              </p>
            )}
          </>
        )}
      </Field>
      {reading.busy && <Progress label="Reading the rules" />}
      {read && (
        <>
          <p role="status">
            Added {counted(read.count, "rule")} from {read.name}.
          </p>
          <Warnings folded warnings={read.warnings} />
        </>
      )}
    </>
  );
}

import { isGoing } from "../api/jobs";
import { readOnly } from "../api/key";
import type { Job } from "../api/types";
import { when, words } from "./format";
import { useAction } from "./hooks";
import { Empty, Failure, Progress } from "./parts";

interface ListProps<T> {
  jobs: readonly T[];
  selected?: string;
  describe: (job: T) => string;
  onSelect: (id: string) => void;
}

export function JobList<T extends Job>({ jobs, selected, describe, onSelect }: ListProps<T>) {
  return (
    <div class="choices">
      {jobs.map((job) => (
        <button key={job.id} type="button" aria-pressed={job.id === selected} onClick={() => onSelect(job.id)}>
          <span>{job.name || describe(job)}</span>
          <small>{job.status === "succeeded" || isGoing(job) ? when(job.created_at) : words(job.status)}</small>
        </button>
      ))}
    </div>
  );
}

export function JobProgress({
  title,
  share,
  cancel,
}: {
  title: string;
  share: number;
  cancel: () => Promise<unknown>;
}) {
  const cancelling = useAction();
  return (
    <Empty title={title}>
      <Progress label="It goes on if you leave this page." share={share} />
      <button type="button" disabled={readOnly.value} onClick={() => cancelling.start(cancel)}>
        Cancel
      </button>
      <Failure problem={cancelling.problem} />
    </Empty>
  );
}

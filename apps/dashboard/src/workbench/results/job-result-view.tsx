import { Square } from "lucide-react";
import type { ReactNode } from "react";
import { EngineError } from "#browser";
import { Notice } from "../../ui/notice.tsx";
import type { JobHandle } from "../engine/use-job.ts";

interface JobResultViewProps<Input, Result> {
  job: JobHandle<Input, Result>;
  /** The text to show until the first job has been started. */
  introduction: string;
  children: (input: Input, result: Result) => ReactNode;
}

/** Shows a job's latest result. The result is dimmed while a newer job runs. */
export function JobResultView<Input, Result>(props: JobResultViewProps<Input, Result>): ReactNode {
  const { job, introduction, children } = props;
  const { running, last } = job;
  if (last === null) return <p className="muted">{running ? "Working…" : introduction}</p>;
  return (
    <div className="stack job-result" aria-busy={running !== null && running.input !== last.input}>
      {last.status === "stopped" && (
        <Notice tone="neutral">You pressed Stop before there was a result.</Notice>
      )}
      {last.status === "failed" && (
        <Notice tone="bad" role="alert" title={last.error.message}>
          {last.error instanceof EngineError && last.error.hint}
        </Notice>
      )}
      {last.status === "done" && children(last.input, last.result)}
    </div>
  );
}

export function StopButton<Input, Result>({ job }: { job: JobHandle<Input, Result> }): ReactNode {
  return (
    <button type="button" className="button" disabled={job.running === null} onClick={job.stop}>
      <Square /> Stop
    </button>
  );
}

import { useEffect, useRef, useState } from "react";

export type JobEnd<Result> =
  { status: "done"; result: Result } | { status: "stopped" } | { status: "failed"; error: Error };

export interface JobHandle<Input, Result> {
  /** The job that is under way. `progress` is from 0 to 1, or null if it is unknown. */
  running: { input: Input; progress: number | null } | null;
  /**
   * The latest result: how the last job ended, or the partial result of the running job. It is kept
   * while a new job runs, until that job has a result.
   */
  last: ({ input: Input } & JobEnd<Result>) | null;
  /** Starts a job, and aborts the one that is under way, if there is one. */
  start: (input: Input) => void;
  stop: () => void;
}

interface JobCallbacks<Result> {
  signal: AbortSignal;
  onProgress: (done: number, total: number) => void;
  /** Shows a partial result while the job goes on. */
  onPartialResult: (result: Result) => void;
}

/** Runs one job at a time. Starting a job aborts the previous one, whose result is then ignored. */
export function useJob<Input, Result>(
  work: (input: Input, callbacks: JobCallbacks<Result>) => Promise<Result>,
): JobHandle<Input, Result> {
  const [running, setRunning] = useState<JobHandle<Input, Result>["running"]>(null);
  const [last, setLast] = useState<JobHandle<Input, Result>["last"]>(null);
  const abortController = useRef<AbortController>(null);
  useEffect(() => () => abortController.current?.abort(), []);

  function start(input: Input): void {
    abortController.current?.abort();
    abortController.current = new AbortController();
    const { signal } = abortController.current;
    const onProgress = (done: number, total: number): void => {
      if (!signal.aborted) setRunning({ input, progress: total === 0 ? null : done / total });
    };
    const onPartialResult = (result: Result): void => {
      if (!signal.aborted) setLast({ input, status: "done", result });
    };
    const end = (ending: JobEnd<Result>): void => {
      if (signal.aborted) return;
      setLast({ input, ...ending });
      setRunning(null);
    };
    setRunning({ input, progress: null });
    work(input, { signal, onProgress, onPartialResult }).then(
      (result) => end({ status: "done", result }),
      (error: Error) => end({ status: "failed", error }),
    );
  }

  function stop(): void {
    if (running === null) return;
    abortController.current?.abort();
    if (last?.input !== running.input) setLast({ input: running.input, status: "stopped" });
    setRunning(null);
  }

  return { running, last, start, stop };
}

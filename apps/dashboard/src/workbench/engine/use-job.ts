import { useEffect, useRef, useState } from "react";

export type Ending<Result> =
  { status: "done"; result: Result } | { status: "stopped" } | { status: "failed"; error: Error };

export interface Job<Input, Result> {
  /** The job that is under way. */
  running: { input: Input; progress: number | null } | null;
  /** How the latest job ended, or what the running one has found so far. It stays until there is news. */
  last: ({ input: Input } & Ending<Result>) | null;
  /** Abandons the job that is under way, if there is one. */
  start: (input: Input) => void;
  stop: () => void;
}

interface Reporting<Result> {
  signal: AbortSignal;
  onProgress: (done: number, total: number) => void;
  /** Shows a result that the final one will add to. */
  onEarlyResult: (result: Result) => void;
}

/** One job at a time, of which only the latest is heard. */
export function useJob<Input, Result>(
  work: (input: Input, reporting: Reporting<Result>) => Promise<Result>,
): Job<Input, Result> {
  const [running, setRunning] = useState<Job<Input, Result>["running"]>(null);
  const [last, setLast] = useState<Job<Input, Result>["last"]>(null);
  const stopper = useRef<AbortController>(null);
  useEffect(() => () => stopper.current?.abort(), []);

  function start(input: Input): void {
    stopper.current?.abort();
    stopper.current = new AbortController();
    const { signal } = stopper.current;
    const onProgress = (done: number, total: number): void => {
      if (!signal.aborted) setRunning({ input, progress: total === 0 ? null : done / total });
    };
    const onEarlyResult = (result: Result): void => {
      if (!signal.aborted) setLast({ input, status: "done", result });
    };
    const end = (ending: Ending<Result>): void => {
      if (signal.aborted) return;
      setLast({ input, ...ending });
      setRunning(null);
    };
    setRunning({ input, progress: null });
    work(input, { signal, onProgress, onEarlyResult }).then(
      (result) => end({ status: "done", result }),
      (error: Error) => end({ status: "failed", error }),
    );
  }

  function stop(): void {
    if (running === null) return;
    stopper.current?.abort();
    if (last?.input !== running.input) setLast({ input: running.input, status: "stopped" });
    setRunning(null);
  }

  return { running, last, start, stop };
}

import { createEngine, loadGrader, type RecordRequest } from "#engine";
import type { Recording } from "#protocol";

type Task = Omit<RecordRequest, "grader"> & { graderFiles: Record<string, string> };

/**
 * Runs a turned-in file and records its execution, for the dashboard's step-through viewer. The
 * student's code runs in a sandbox, as it does in a worker, and that sandbox ends with the task.
 */
export async function recordRunOfTurnIn({
  graderFiles,
  ...request
}: Task): Promise<Recording | null> {
  const engine = createEngine({ processes: 1 });
  try {
    return await engine.record({ ...request, grader: loadGrader(graderFiles) });
  } finally {
    await engine.close();
  }
}

import { createEngine, loadGrader, type RecordRequest } from "#engine";
import type { Recording } from "#protocol";

type Task = Omit<RecordRequest, "grader"> & { graderFiles: Record<string, string> };

/**
 * Makes a recording of a run of a turned-in file, for the viewer. The student's code runs in a
 * sandbox, as it does in a worker, and that sandbox ends with the task.
 */
export async function recordTurnIn({ graderFiles, ...request }: Task): Promise<Recording | null> {
  const engine = createEngine({ processes: 1 });
  try {
    return await engine.record({ ...request, grader: loadGrader(graderFiles) });
  } finally {
    await engine.close();
  }
}

import * as store from "#store";
import type { Exchange } from "../handler-types.ts";

/** This many jobs are enough to start the workers, whose sweep adds the rest. */
const FIRST_JOBS = 200;

/** Call this after committing many gradings. If it fails, the workers' next sweep finds them. */
export async function wakeWorkers({ db, enqueue }: Exchange, assignment: string): Promise<void> {
  enqueue(await store.listQueuedGradings(db, assignment, FIRST_JOBS).catch(() => []));
}

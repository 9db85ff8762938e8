import * as store from "#store";
import type { Exchange } from "./http/handler.ts";

/** Enough to start the workers, which fetch the rest themselves. */
const FIRST_JOBS = 200;

/** Call it after committing many gradings. If it fails, the workers' next sweep finds them. */
export async function wakeWorkers({ db, enqueue }: Exchange, assignment: string): Promise<void> {
  enqueue(await store.listQueuedGradings(db, assignment, FIRST_JOBS).catch(() => []));
}

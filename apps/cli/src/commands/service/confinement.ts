import type { Logger } from "pino";
import { confinement, NativeModuleError } from "#engine";

/** Says so if students' code will run unconfined, and gives the reason. Throws if it must not. */
export function checkConfinement(log: Logger): string | null {
  const { problem } = confinement();
  if (problem !== null) log.warn(`Students' code is not confined. ${problem}`);
  return problem;
}

/** A server without workers can take turn-ins on a machine that cannot run them. */
export function checkConfinementOfServer(log: Logger, workers: number): void {
  try {
    checkConfinement(log);
  } catch (error) {
    if (workers > 0 || !(error instanceof NativeModuleError)) throw error;
    log.warn(`No grader can be published through this server. ${error.message}`);
  }
}

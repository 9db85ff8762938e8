import type { Logger } from "pino";
import { confinement, NativeModuleError } from "#engine";

/**
 * If students' code cannot be confined by bubblewrap, this logs a warning and returns the reason.
 * It throws instead if the operator has required confinement.
 */
export function checkConfinement(log: Logger): string | null {
  const { problem } = confinement();
  if (problem !== null) log.warn(`Students' code is not confined. ${problem}`);
  return problem;
}

/**
 * Like `checkConfinement`, but a server with no workers may start even where isolated-vm does not
 * load, since it can still accept turn-ins.
 */
export function checkConfinementOfServer(log: Logger, workers: number): void {
  try {
    checkConfinement(log);
  } catch (error) {
    if (workers > 0 || !(error instanceof NativeModuleError)) throw error;
    log.warn(`No grader can be published through this server. ${error.message}`);
  }
}

import type { Logger } from "pino";
import { detectConfinement, NativeModuleError } from "#engine";

/**
 * If students' code cannot be confined by bubblewrap, this logs a warning and returns the reason.
 * It throws instead if the operator has required confinement.
 */
export function checkConfinement(log: Logger): string | null {
  const { problem } = detectConfinement();
  if (problem !== null)
    log.warn(`Students' code runs without bubblewrap, the outer layer of the sandbox. ${problem}`);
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
    log.warn(
      `This server accepts turn-ins, but cannot publish graders, because checking a grader needs isolated-vm. ${error.message}`,
    );
  }
}

const REPEAT_SUPPRESSION_MS = 30_000;

export interface QueueLog {
  warn(message: string): void;
}

export function reasonOf(error: unknown): string {
  const { message, code } = error as NodeJS.ErrnoException;
  return message || code || String(error);
}

/**
 * Returns a logger that logs the same message at most twice a minute, because every retry during an
 * outage fails in the same way.
 */
export function errorLogger(log: QueueLog): (error: unknown) => void {
  const recent = new Set<string>();
  return (error) => {
    const reason = reasonOf(error);
    if (recent.has(reason)) return;
    recent.add(reason);
    setTimeout(() => recent.delete(reason), REPEAT_SUPPRESSION_MS).unref();
    log.warn(`A request to the job queue failed: ${reason}`);
  };
}

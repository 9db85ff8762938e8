import type { Backend } from "./backend.ts";
import type { QueueLog } from "./error-log.ts";
import { openPostgresBackend } from "./postgres-backend.ts";
import { openRedisBackend } from "./redis-backend.ts";

export interface QueueOptions {
  databaseUrl: string;
  redisUrl?: string | undefined;
  log: QueueLog;
}

/** Opens the queue on Redis if there is a URL for it, and otherwise in PostgreSQL. */
export function openBackend(
  queueName: string,
  { databaseUrl, redisUrl }: QueueOptions,
  onError: (error: unknown) => void,
): Promise<Backend> {
  return redisUrl === undefined
    ? openPostgresBackend(queueName, databaseUrl, onError)
    : openRedisBackend(queueName, redisUrl, onError);
}

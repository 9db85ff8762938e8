import { afterAll, beforeAll, describe } from "vitest";
import { describeWith } from "../../support/programs.ts";
import { startRedis, type TestRedis } from "../../support/redis.ts";

interface Backend {
  name: "postgres" | "redis";
  /** Both are set once the suite's tests start. */
  env: { REDIS_URL?: string };
  redis?: TestRedis;
}

/** Runs a suite with the queue in PostgreSQL, and again with it in a Redis of its own. */
export function describeOnBothBackends(title: string, body: (backend: Backend) => void): void {
  describe(`${title}, with the queue in PostgreSQL`, () => body({ name: "postgres", env: {} }));
  describeWith("redis-server", `${title}, with the queue in Redis`, () => {
    const backend: Backend = { name: "redis", env: {} };
    beforeAll(async () => {
      backend.redis = await startRedis();
      backend.env.REDIS_URL = backend.redis.url;
    });
    afterAll(() => backend.redis?.stop());
    body(backend);
  });
}

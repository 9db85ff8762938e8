import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { startEmbeddedPostgres } from "#store/embedded";

/**
 * One real PostgreSQL serves a whole test run, and each test takes a database of its own from it.
 * It is the embedded server, unless UMIX_TEST_POSTGRES has the URL of another.
 */
export async function setup() {
  const folder = mkdtempSync(join(tmpdir(), "umix-test-"));
  const postgres = process.env.UMIX_TEST_POSTGRES
    ? null
    : await startEmbeddedPostgres(folder, { durable: false });
  if (postgres) process.env.UMIX_TEST_POSTGRES = postgres.url;
  process.env.UMIX_TEST_FOLDER = folder;
  // The tests start the same commands thousands of times, and Node need compile them only once.
  process.env.NODE_COMPILE_CACHE = join(folder, "compiled");
  return async () => {
    await postgres?.stop();
    rmSync(folder, { recursive: true, force: true });
  };
}

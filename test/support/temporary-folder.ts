import { mkdtempSync } from "node:fs";
import { join } from "node:path";

/** A new, empty folder, which goes away with the test run. */
export function temporaryFolder(): string {
  return mkdtempSync(join(process.env.UMIX_TEST_FOLDER as string, "t-"));
}

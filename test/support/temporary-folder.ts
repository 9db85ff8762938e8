import { mkdtempSync } from "node:fs";
import { join } from "node:path";

/** Creates an empty folder, which is removed when the test run ends. */
export function temporaryFolder(): string {
  return mkdtempSync(join(process.env.UMIX_TEST_FOLDER as string, "t-"));
}

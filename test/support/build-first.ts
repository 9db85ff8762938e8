import { execFileSync } from "node:child_process";

/**
 * Builds dist/ before any test, because tests run the real commands and the real sandbox from
 * there.
 */
export function setup() {
  execFileSync(process.execPath, ["scripts/build.ts"], { stdio: "inherit" });
}

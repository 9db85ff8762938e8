import { execFileSync } from "node:child_process";

/** Tests run the real commands and the real sandbox, which live in dist/. */
export function setup() {
  execFileSync(process.execPath, ["scripts/build.ts"], { stdio: "inherit" });
}

import { dirname } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { isToolchainInstalled } from "#compiler-c/installed";
import { readSource } from "#compiler/source";
import { testKernel } from "#grading";
import { wrongAssignment } from "#kinds";
import { languageOf, type Kind, type SourceFile } from "#umix";
import { asFailure } from "../../../failure.ts";
import { formatFindings } from "../../../report/remarks.ts";
import { formatDiagnostic } from "../../../terminal/diagnostic.ts";
import { printNote, printWarning } from "../../../terminal/print.ts";
import { errorStyle } from "../../../terminal/style.ts";
import { exercisesFor } from "../folder/programs.ts";
import { termsFor } from "../folder/terms.ts";
import { withRunner, type Realm } from "../local/runner.ts";

/** The deadline may be seconds away. */
const LONGEST_CHECK_MILLISECONDS = 8000;

/** Prints the reasons. A check that cannot be made never stands in the way of a turn-in. */
export async function wouldScoreZero(
  realm: Realm,
  kind: Kind,
  path: string,
  bytes: Buffer,
): Promise<boolean> {
  const source = readSource(path, bytes);
  if (!source.ok) {
    // The course may have set another limit.
    if (source.error.code === "source-limit") return false;
    printNote(formatDiagnostic({ name: path }, source.error, errorStyle));
    return true;
  }
  const misplaced = wrongAssignment(source.file, kind);
  if (misplaced !== null) {
    printNote(formatDiagnostic({ name: path }, misplaced, errorStyle));
    return true;
  }
  if (languageOf(path) === "c" && !isToolchainInstalled()) {
    printNote("Not checked on this machine, which lacks the C compiler. The server will check it.");
    return false;
  }
  try {
    return await isRejected(realm, kind, source.file);
  } catch (error) {
    printWarning(`The file could not be checked on this machine: ${asFailure(error).message}`);
    return false;
  }
}

async function isRejected(realm: Realm, kind: Kind, kernel: SourceFile): Promise<boolean> {
  // One exercise shows what a kernel calls as it runs; each further one in C costs a compile.
  const programs = (await exercisesFor(kernel.name, kind)).slice(-1);
  const { judge, terms } = await termsFor(kind, dirname(kernel.name));
  const result = await withRunner(realm, {}, (runner) =>
    Promise.race([
      testKernel(runner, { judge, terms, kernel, programs, workloads: [], withPublicTests: false }),
      sleep(LONGEST_CHECK_MILLISECONDS, null, { ref: false }),
    ]),
  );
  if (result === null) throw new Error("it took too long.");
  const reasons = result.findings.filter(({ consequence }) => consequence === "zero");
  for (const reason of formatFindings(kernel, reasons, false, errorStyle)) printNote(reason);
  return result.status === "rejected";
}

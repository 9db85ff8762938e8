import { dirname } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { isClangInstalled } from "#compiler-c/installed";
import { readSource } from "#compiler/source";
import { testKernel } from "#grading";
import { findWrongAssignmentError } from "#kinds";
import { languageOf, type Kind, type SourceFile } from "#umix";
import { asFailure } from "../../../failure.ts";
import { formatFindings } from "../../../report/remarks.ts";
import { formatDiagnostic } from "../../../terminal/diagnostic.ts";
import { printToStderr, printWarning } from "../../../terminal/print.ts";
import { errorStyle } from "../../../terminal/style.ts";
import { exercisesFor } from "../folder/programs.ts";
import { loadJudgeAndCourseRules } from "../folder/course-rules.ts";
import { withRunner, type RealmType } from "../local/runner.ts";

/** The local check is abandoned after this long, because the deadline may be seconds away. */
const CHECK_TIMEOUT_MS = 8000;

/**
 * Says whether the file would score zero, and prints the reasons if so. If the check itself fails,
 * it returns false, so that the turn-in goes ahead.
 */
export async function wouldScoreZero(
  realm: RealmType,
  kind: Kind,
  path: string,
  bytes: Buffer,
): Promise<boolean> {
  const source = readSource(path, bytes);
  if (!source.ok) {
    // A file over the default size limit is let through, because the course may have raised that
    // limit.
    if (source.error.code === "source-limit") return false;
    printToStderr(formatDiagnostic({ name: path }, source.error, errorStyle));
    return true;
  }
  const wrongAssignmentError = findWrongAssignmentError(source.file, kind);
  if (wrongAssignmentError !== null) {
    printToStderr(formatDiagnostic({ name: path }, wrongAssignmentError, errorStyle));
    return true;
  }
  if (languageOf(path) === "c" && !isClangInstalled()) {
    printToStderr(
      "The file was not checked here, because this machine lacks the C compiler. The server will check it.",
    );
    return false;
  }
  try {
    return await isRejected(realm, kind, source.file);
  } catch (error) {
    printWarning(
      `The file could not be checked on this machine: ${asFailure(error).message}\nThat does not stop the turn-in. The server will check the file.`,
    );
    return false;
  }
}

async function isRejected(realm: RealmType, kind: Kind, kernel: SourceFile): Promise<boolean> {
  // One sample program is enough to catch a forbidden call at run time, and each further C program
  // would have to be compiled.
  const programs = (await exercisesFor(kernel.name, kind)).slice(-1);
  const { judge, terms } = await loadJudgeAndCourseRules(kind, dirname(kernel.name));
  const result = await withRunner(realm, {}, (runner) =>
    Promise.race([
      testKernel(runner, { judge, terms, kernel, programs, workloads: [], withPublicTests: false }),
      sleep(CHECK_TIMEOUT_MS, null, { ref: false }),
    ]),
  );
  if (result === null) throw new Error("it took too long.");
  const reasons = result.findings.filter(({ consequence }) => consequence === "zero");
  for (const reason of formatFindings(kernel, reasons, false, errorStyle)) printToStderr(reason);
  return result.status === "rejected";
}

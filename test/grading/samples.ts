import { basename } from "node:path";
import { bundledGraderFolder, loadGrader, readGraderFolder } from "#engine";
import { sampleNames, sampleSubmission } from "../support/samples.ts";

export const pa1 = loadGrader(await readGraderFolder(bundledGraderFolder()));

export interface Sample {
  name: string;
  fileName: string;
  bytes: Buffer;
}

/** The kernels in TypeScript that must get one verdict. */
export function samplesIn(verdict: string): Sample[] {
  return sampleNames(`pa1/${verdict}/*.ts`).map((name) => ({
    name: basename(name, ".ts"),
    ...sampleSubmission(name),
  }));
}

/** A right kernel, with more code at the top of its function and of its module. */
export function kernelWith(statements: string, declarations = ""): Omit<Sample, "name"> {
  const text = `import * as kernel from "umix/kernel";
    import { GetCurProc, Panic, Printf, RestoreContext, SaveContext } from "umix/kernel";
    let from = 0; ${declarations}
    export function MySwitchContext(p: number): number {
      ${statements}
      let resumed = false;
      from = GetCurProc();
      SaveContext(from);
      if (resumed) return from;
      resumed = true;
      RestoreContext(p);
    }`;
  return { fileName: "mykernel1.ts", bytes: Buffer.from(text) };
}

/** The same in C. */
export function cKernelWith(statements: string, declarations = ""): Omit<Sample, "name"> {
  const text = `#include "sys.h"
    ${declarations}
    int MySwitchContext (int p) {
      static int from;
      int resumed = 0;
      ${statements}
      from = GetCurProc ();
      SaveContext (from);
      if (resumed) return from;
      resumed = 1;
      RestoreContext (p);
    }`;
  return { fileName: "mykernel1.c", bytes: Buffer.from(text) };
}

export const DIAGNOSES: Record<string, string> = {
  "assigns-to-a-constant": "throws-an-exception",
  "asks-again-after-restore": "returns-the-current-pid",
  "loop-stops-one-short": "wrong-for-the-highest-pid",
  "never-switches-to-pid-one": "refuses-a-valid-pid",
  "assignment-in-condition": "never-restores",
  "semicolon-after-if": "cannot-tell-returns-apart",
  "stack-of-callers": "wears-out",
  "tests-what-save-returns": "never-restores",
  "two-wrong-results": "returns-the-current-pid",
  "blocks-one-short": "table-one-short",
  "compares-pids-for-a-flag": "wrong-on-self-yield",
  "empty-body": "never-restores",
  "expects-setjmp": "cannot-tell-returns-apart",
  "flag-declared-after-save": "cannot-tell-returns-apart",
  "flag-for-each-pid-never-reset": "flag-never-reset",
  "flag-inverted": "never-restores",
  "flag-left-by-an-exit": "wrong-after-pid-reuse",
  "flag-never-reset": "flag-never-reset",
  "flag-reset-on-second-return": "flag-left-set",
  "flag-set-after-restore": "cannot-tell-returns-apart",
  "flags-one-short": "table-one-short",
  "log-that-runs-out": "wears-out",
  "never-restores": "never-restores",
  "no-flag": "cannot-tell-returns-apart",
  "no-return-value": "returns-nothing",
  "one-switch-behind": "returns-an-old-pid",
  "pid-in-a-local": "pid-in-a-local",
  "pid-in-a-local-object": "pid-in-a-local",
  "pid-in-own-slot": "returns-the-current-pid",
  "pid-overwritten-after-save": "returns-the-current-pid",
  "pid-recorded-after-restore": "returns-a-constant",
  "printf-left-in": "printf-left-in",
  "prints-at-load": "printf-left-in",
  "range-check-too-tight": "refuses-a-valid-pid",
  "remainder-beside-a-good-table": "wrong-for-the-highest-pid",
  "restores-before-saving": "never-saves",
  "restores-itself": "restores-the-wrong-process",
  "returns-a-string": "returns-no-pid",
  "returns-an-index": "returns-off-by-one",
  "returns-the-current-pid": "returns-the-current-pid",
  "returns-the-target": "returns-the-target",
  "saved-in-a-returned-frame": "saved-in-a-returned-frame",
  "saves-a-stale-pid": "saves-the-wrong-process",
  "saves-at-load": "fails-while-loading",
  "saves-the-target": "saves-the-target",
  "self-yield-returns-stale-pid": "wrong-on-self-yield",
  "sixteen-bit-count": "wears-out",
  "static-shadowed-by-a-local": "pid-in-a-local",
  "still-to-do": "calls-panic",
  "system-call-in-kernel": "system-call-in-kernel",
  "table-for-the-exercises": "table-too-small",
  "table-one-short": "table-one-short",
  "target-as-an-index": "returns-the-current-pid",
  "target-in-a-closure": "returns-the-current-pid",
  "target-in-a-private-field": "returns-the-current-pid",
  "tracks-only-resumed-processes": "misses-new-processes",
  "wrong-for-one-pair": "unrecognised",
  "wrong-on-self-yield": "wrong-on-self-yield",
  "yields-from-the-kernel": "system-call-in-kernel",
};

/** The second mistakes of the kernels that have two, in either language. */
export const FURTHER_DIAGNOSES: Record<string, string[]> = {
  "local-pid-and-short-table": ["table-one-short"],
  "storage-classes-swapped": ["pid-in-a-local"],
  "two-wrong-results": ["wrong-on-self-yield"],
};

/** The rules that cost each kernel in `deducted` and `zero` its points, with their first lines. */
export const BROKEN_RULES: Record<string, Record<string, number>> = {
  "breaks-every-rule": { "slow-switch": 7, "library-routine": 9, "dynamic-memory": 4 },
  "growing-array": { "library-routine": 7, "dynamic-memory": 3 },
  "growing-string": { "dynamic-memory": 3 },
  "huge-table": { "large-statics": 3 },
  "library-routine": { "library-routine": 11 },
  "linked-list-of-switches": { "dynamic-memory": 8 },
  "map-of-pids": { "library-routine": 3 },
  "routine-under-another-name": { "library-routine": 12 },
  slow: { "slow-switch": 6 },
  "table-scanned-for-each-entry": { "slow-switch": 8 },
  "async-function": { "unsupported-syntax": 3 },
  "builtin-by-a-computed-name": { "builtin-switch": 4 },
  "builtin-under-another-name": { "builtin-switch": 3 },
  "misspelt-entry-point": { "missing-entry-point": 3 },
  "second-file": { "bad-import": 2 },
  "syntax-error": { "syntax-error": 9 },
  "undeclared-name": { "undeclared-name": 5 },
  "untouched-skeleton": { "builtin-switch": 4 },
};

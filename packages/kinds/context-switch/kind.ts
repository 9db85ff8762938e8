/** Assignment 1: students write MySwitchContext, using SaveContext and RestoreContext. */
import { EXIT, FORK, GETPID, GET_CUR_PROC, PANIC, PRINTING, PROCESS_CONSTANTS } from "#umix";
import type { Call, Kind } from "#umix";

const BUILTIN_SWITCH: Omit<Call, "name"> = {
  doc: "Umix's built-in context switch. A kernel that uses SwitchContext or RefSwitchContext gets no points.",
  switches: true,
  isBuiltinSolution: true,
};

const STUDENT_DECLARATION = `/* Yours to write: switches to process p. */
int MySwitchContext (int p);
`;

/**
 * The C assignment has had several versions, called editions. These are the declarations of the
 * edition in the course's handout. SaveContext's parameters are left undeclared, because in some
 * years it took none.
 */
const HANDOUT_DECLARATIONS = `${STUDENT_DECLARATION}
/* SaveContext (p) records where the running process p is, but not the values of its variables.
 * It returns now, and returns again when p is restored. */
void SaveContext ();

/* Continues process p where it was saved. Never returns. */
void RestoreContext (int p);
`;

/**
 * The declarations that are shared by the two editions that have a CONTEXT struct, which are named
 * "interim" and "later".
 */
const CONTEXT_DECLARATIONS = `${STUDENT_DECLARATION}
#include <setjmp.h>
typedef struct { int pid; jmp_buf env; } CONTEXT;
void SaveContext (CONTEXT *c);`;

/** Returns the editions that a C kernel may be written for, the likeliest first. */
function editionsOf(code: string): string[] {
  if (!/\b(NewContext|CONTEXT)\b/.test(code)) return ["handout"];
  const restoresByTwoArguments = /\bRestoreContext\s*\((?:[^(),;]|\([^();]*\))*,/.test(code);
  const likely = restoresByTwoArguments && !/\bNewContext\b/.test(code) ? "interim" : "later";
  // A kernel that mentions CONTEXT or NewContext may still be for the handout's edition. It may
  // define those names itself, or have them under `#if 0`. So that edition is tried too.
  return /SaveContext\s*\(\s*&/.test(code) ? [likely] : [likely, "handout"];
}

export const kind: Kind = {
  name: "context-switch",
  grader: "pa1",
  number: 1,
  hasShortTests: true,
  correctSolutionsAreSimilar: true,
  noun: "kernel",
  fileNames: ["mykernel1.ts", "mykernel1.c", "mycode1.c"],
  side: "kernel",
  entryPoints: [
    { name: "MySwitchContext", ts: "(p: number): number", c: "int MySwitchContext (int p);" },
  ],
  program: {
    calls: [
      FORK,
      EXIT,
      GETPID,
      {
        name: "Yield",
        doc: "Yield (p) lets process p run. Returns the pid that ran just before the caller resumed.",
        ts: "(pid: number): number",
        c: "int Yield ();",
        switches: true,
      },
      ...PRINTING,
    ],
    constants: PROCESS_CONSTANTS,
  },
  kernel: {
    calls: [
      {
        name: "SaveContext",
        doc: "Records where the running process is. It returns now, and returns again when that process is restored.",
        ts: "(pid: number): void",
        switches: true,
        returnsTwice: true,
        dereferencesPointers: true,
        noResultHint:
          "SaveContext returns twice, and returns no value either time. You cannot use a return value to tell the two returns apart.",
      },
      {
        name: "RestoreContext",
        doc: "Continues a process where it was saved.",
        ts: "(pid: number): never",
        switches: true,
        neverReturns: true,
        dereferencesPointers: true,
      },
      GET_CUR_PROC,
      {
        ...BUILTIN_SWITCH,
        name: "SwitchContext",
        ts: "(pid: number): number",
        c: "int SwitchContext (int p);",
      },
      { ...BUILTIN_SWITCH, name: "RefSwitchContext", c: "int RefSwitchContext (int p);" },
      PANIC,
      ...PRINTING,
    ],
    constants: PROCESS_CONSTANTS,
  },
  builtinUse: {
    rule: "builtin-switch",
    message:
      "The kernel uses the built-in SwitchContext. In this assignment you must write your own context switch.",
    hint: "Remove it, and switch with SaveContext, RestoreContext and GetCurProc.",
  },
  c: {
    headers: ["mykernel1.h", "mycode1.h"],
    editions: {
      handout: { family: "handout", declarations: HANDOUT_DECLARATIONS },
      // The edition "interim" has the CONTEXT type and the grading rules of the edition "later"
      // (below). It has no NewContext, because Umix starts new processes itself.
      interim: {
        family: "later",
        declarations: `${CONTEXT_DECLARATIONS}\nvoid RestoreContext (int p, CONTEXT *c);\n`,
      },
      later: {
        family: "later",
        declarations: `${CONTEXT_DECLARATIONS}\nvoid RestoreContext (CONTEXT *c);\nvoid NewContext (int p, CONTEXT *c);\n`,
        entryPoints: [{ name: "NewContext" }],
      },
    },
    editionsOf,
    redeclarable: ["Printf", "DPrintf", "RefSwitchContext"],
    hints: [
      {
        message: /'CONTEXT'/,
        edition: "handout",
        hint: "This course does not use CONTEXT. Here, SaveContext and RestoreContext each take a pid.",
      },
      { message: /(identifier|name) 'CONTEXT'/, hint: 'Add #include "sys.h" at the top.' },
      {
        message: /reference to '_?(sig)?(set|long)jmp'/,
        hint: "Umix has no setjmp or longjmp in this assignment. Use SaveContext and RestoreContext.",
      },
    ],
  },
};

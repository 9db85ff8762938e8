/**
 * The functions of Umix's API that are the same in every assignment. Each kind of assignment lists
 * the ones that it offers.
 */
import type { Api, Call } from "./kind.ts";
import { MAXPROCS } from "./process-table.ts";

const PRINTF_SIGNATURE = "(format: string, ...values: unknown[]): void";

export const PRINTING: Call[] = [
  {
    name: "Printf",
    doc: "Prints like C's printf, but without a buffer, so the text appears at once.",
    ts: PRINTF_SIGNATURE,
    c: "void Printf (const char *format, ...);",
    prints: true,
    isAllowedInDeadCode: true,
  },
  {
    name: "DPrintf",
    doc: 'Prints debug output. It goes to standard error in "umix run", and grading ignores it.',
    ts: PRINTF_SIGNATURE,
    c: "void DPrintf (const char *format, ...);",
    prints: true,
    isAllowedInDeadCode: true,
  },
];

export const FORK: Call = {
  name: "Fork",
  doc: "Copies the calling process. Returns the child's pid to the parent, and 0 to the child. Returns -1 if no pid is free.",
  ts: "(): number",
  c: "int Fork ();",
};

export const EXIT: Call = {
  name: "Exit",
  doc: "Ends the calling process.",
  ts: "(status?: number): never",
  c: "int Exit ();",
  neverReturns: true,
  isAllowedInDeadCode: true,
};

export const GETPID: Call = {
  name: "Getpid",
  doc: "Returns the pid of the calling process.",
  ts: "(): number",
  c: "int Getpid ();",
};

export const GET_CUR_PROC: Call = {
  name: "GetCurProc",
  doc: "Returns the pid of the running process.",
  ts: "(): number",
  c: "int GetCurProc ();",
  isAllowedInDeadCode: true,
};

export const PANIC: Call = {
  name: "Panic",
  doc: "Halts the system with a message.",
  ts: "(message: string): never",
  c: "void Panic (char *message);",
  prints: true,
  neverReturns: true,
  isAllowedInDeadCode: true,
};

export const PROCESS_CONSTANTS: Api["constants"] = {
  MAXPROCS: [MAXPROCS, "Pids go from 1 to MAXPROCS, both included."],
};

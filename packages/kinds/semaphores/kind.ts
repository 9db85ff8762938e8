/** Assignment 3, first part: students write semaphores, using Block and Unblock. */
import {
  EXIT,
  FORK,
  GETPID,
  GET_CUR_PROC,
  MAXSHM,
  PANIC,
  PRINTING,
  PROCESS_CONSTANTS,
} from "#umix";
import type { Kind } from "#umix";

export const MAXSEMS = 100;
export const NUMPOS = 10;
export const WEST = 0;
export const EAST = 1;

/**
 * The average number of steps that a kernel may take for each sort of call without a deduction.
 * `call` covers MyWait and MySignal, `seminit` covers MySeminit, and `boot` covers InitSem. A
 * manifest can override these.
 */
export const DEFAULT_STEP_ALLOWANCES = { call: 200, seminit: 1000, boot: 12_000 };
/** A category of calls to the kernel, whose steps are averaged together. */
export type CallCategory = keyof typeof DEFAULT_STEP_ALLOWANCES;

const constants: Kind["kernel"]["constants"] = {
  ...PROCESS_CONSTANTS,
  MAXSEMS: [MAXSEMS, "The maximum number of semaphores. Their ids go from 0 to MAXSEMS - 1."],
  MAXSHM: [MAXSHM, "The maximum size of the shared memory, in bytes."],
};

export const kind: Kind = {
  name: "semaphores",
  grader: "pa3",
  number: 3,
  noun: "kernel",
  fileNames: ["mykernel3.ts", "mykernel3.c", "mycode3.c"],
  side: "kernel",
  // The entry points have different parameters and results in the different editions of the C
  // assignment, so the C header declares none of them.
  entryPoints: [
    { name: "InitSem", ts: "(): void" },
    { name: "MySeminit", ts: "(v: number): number" },
    { name: "MyWait", ts: "(s: number): void" },
    { name: "MySignal", ts: "(s: number): void" },
  ],
  program: {
    calls: [
      FORK,
      EXIT,
      GETPID,
      {
        name: "Seminit",
        doc: "Creates a semaphore with this initial value. Returns its id, or -1 if none is free.",
        ts: "(value: number): number",
        c: "int Seminit ();",
      },
      {
        name: "Wait",
        doc: "Waits until the semaphore's value is above 0, and then subtracts 1 from it.",
        ts: "(s: number): number",
        c: "int Wait ();",
        switches: true,
      },
      {
        name: "Signal",
        doc: "Adds 1 to a semaphore, which may let a waiting process go on.",
        ts: "(s: number): number",
        c: "int Signal ();",
      },
      {
        name: "Regshm",
        doc: "Shares one struct or object with the children that are forked afterwards, and sets it to zeros.",
        ts: "(region: object): number",
        c: "int Regshm ();",
        sharesMemory: true,
      },
      {
        name: "Delay",
        doc: "Waits for that many simulated seconds.",
        ts: "(seconds: number): void",
        c: "int Delay ();",
        switches: true,
      },
      {
        name: "EnterRoad",
        doc: "Puts the caller's car on the road's first position at the given end, which is WEST or EAST.",
        ts: "(from: number): void",
        c: "int EnterRoad ();",
      },
      {
        name: "ProceedRoad",
        doc: "Moves the caller's car forward by one position. The tenth move leaves the road.",
        ts: "(): void",
        c: "int ProceedRoad ();",
      },
      {
        name: "PrintRoad",
        doc: "Prints the road, with the pid of each car on it.",
        ts: "(): void",
        c: "int PrintRoad ();",
      },
      ...PRINTING,
    ],
    constants: {
      ...constants,
      NUMPOS: [NUMPOS, "The road's positions go from 1 in the west to NUMPOS in the east."],
      WEST: [WEST, "The west end of the road. A car from there enters at position 1."],
      EAST: [EAST, "The east end of the road. A car from there enters at position NUMPOS."],
    },
  },
  kernel: {
    calls: [
      {
        name: "Block",
        doc: "Blocks the running process. The call returns after another process calls Unblock with its pid.",
        ts: "(): void",
        c: "int Block ();",
        switches: true,
      },
      {
        name: "Unblock",
        doc: "Makes a blocked process ready. The caller keeps running.",
        ts: "(pid: number): void",
        c: "int Unblock ();",
      },
      GET_CUR_PROC,
      PANIC,
      ...PRINTING,
    ],
    constants,
  },
  preempts: true,
  c: { headers: ["mykernel3.h", "mycode3.h", "mycode4.h"], toleratesOutOfBoundsIndexes: true },
};

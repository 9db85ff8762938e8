// Tells your editor what Umix offers, so that it can complete and explain each call.
// Nothing here is run or graded, and changing it changes nothing in Umix.

/** The system calls. They are for programs: a kernel cannot make one. */
declare module "umix/user" {
  /**
   * Makes a child process with its own copy of the caller's memory. The parent runs on. The child,
   * when it first runs, returns from this same call.
   * @returns The child's pid in the parent, 0 in the child, or -1 if all 10 pids are in use.
   */
  export function Fork(): number;

  /**
   * Ends the calling process and frees its pid. The oldest process that is left runs next.
   * @param status Ignored.
   */
  export function Exit(status?: number): never;

  /** The pid of the calling process, from 1 to 10. */
  export function Getpid(): number;

  /**
   * Pauses the caller and runs process `pid`, which may be the caller itself.
   * @returns Once the caller resumes, the pid that ran just before. -1 if there is no such process.
   */
  export function Yield(pid: number): number;

  /**
   * Prints at once, with C's formats. It adds no newline.
   * @example Printf("%s is %d\n", "my pid", Getpid());
   */
  export function Printf(format: string, ...values: unknown[]): void;
}

/** What mykernel1.ts may call. */
declare module "umix/kernel" {
  /** The most processes that can exist at once. Pids run from 1 to MAXPROCS, inclusive. */
  export const MAXPROCS: number;

  /** The pid of the running process. RestoreContext changes it. */
  export function GetCurProc(): number;

  /**
   * Records where the running process is, but not the values of any variables.
   *
   * It RETURNS TWICE: now, and again when RestoreContext(pid) is called. Neither return has a
   * result. The function that called it must not have returned in between.
   * @param pid Must be the running process.
   */
  export function SaveContext(pid: number): void;

  /**
   * Makes `pid` the running process, and continues where its context was saved. A process that has
   * not run yet continues at its return from Fork. This call never returns.
   */
  export function RestoreContext(pid: number): never;

  /**
   * The built-in switch, which yours must behave like. A kernel that calls it scores zero.
   * @returns The pid that ran just before the caller resumed.
   */
  export function SwitchContext(pid: number): number;

  /** Like Printf, but for debugging: it goes to standard error, and grading ignores it. */
  export function DPrintf(format: string, ...values: unknown[]): void;

  /** Adds to the program's output, which makes every test fail. To debug, use DPrintf. */
  export function Printf(format: string, ...values: unknown[]): void;

  /** Halts the whole system with a message. */
  export function Panic(message: string): never;
}

declare const console: {
  /** For debugging: it goes to standard error, and grading ignores it. */
  log(...values: unknown[]): void;
};

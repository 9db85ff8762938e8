/**
 * Assignment 4: students write a package of threads within one process, using setjmp and longjmp.
 */
import { EXIT, GETPID, PANIC, PRINTING, type Call, type Kind } from "#umix";

export const MAXTHREADS = 10;
/** Every thread's stack must have room for this many bytes of local variables. */
export const LOCALS_BYTES = 49_152;

/**
 * The average number of steps that a package may take for each call without a deduction. A manifest
 * can override it.
 */
export const DEFAULT_STEP_ALLOWANCES = { call: 300 };
/**
 * A category of calls whose steps are averaged together. The steps of MyInitThreads count as
 * "init", and never cost points. All other calls count as "call".
 */
export type CallCategory = keyof typeof DEFAULT_STEP_ALLOWANCES | "init";

const builtin = (resultType: string, name: string, doc: string): Call => ({
  name,
  doc: `Part of Umix's built-in thread package, which test programs may call but yours must not. ${doc}`,
  c: `${resultType} ${name} ();`,
  switches: true,
  isBuiltinSolution: true,
});

export const kind: Kind = {
  name: "threads",
  grader: "pa4",
  number: 4,
  noun: "package",
  fileNames: ["mythreads.c", "mykernel4.c", "mycode4.c"],
  side: "program",
  entryPoints: [
    { name: "MyInitThreads", c: "void MyInitThreads ();" },
    {
      name: "MyCreateThread",
      formerName: "MySpawnThread",
      c: "int MyCreateThread ();\n/* MySpawnThread is the older name of MyCreateThread. Define only one of the two. */\nint MySpawnThread ();",
    },
    { name: "MyYieldThread", c: "int MyYieldThread ();" },
    { name: "MyGetThread", c: "int MyGetThread ();" },
    { name: "MySchedThread", c: "void MySchedThread ();" },
    { name: "MyExitThread", c: "void MyExitThread ();" },
  ],
  program: {
    calls: [
      EXIT,
      GETPID,
      {
        name: "Delay",
        doc: "Uses the processor for that many milliseconds. No other thread runs meanwhile.",
        c: "int Delay ();",
      },
      { name: "Gettime", doc: "Returns the simulated time in milliseconds.", c: "int Gettime ();" },
      builtin("void", "InitThreads", "The caller becomes thread 0."),
      builtin("int", "CreateThread", "CreateThread (f, p) queues a thread that will run f (p)."),
      builtin("int", "SpawnThread", "The old name of CreateThread."),
      builtin(
        "int",
        "YieldThread",
        "YieldThread (t) runs thread t, and returns the id of the thread that later yields to the caller.",
      ),
      builtin("int", "GetThread", "Returns the running thread's id."),
      builtin(
        "void",
        "SchedThread",
        "The caller goes to the back of the queue, and the thread at the front runs.",
      ),
      builtin("void", "ExitThread", "Ends the running thread."),
      PANIC,
      ...PRINTING,
    ],
    constants: { MAXTHREADS: [MAXTHREADS, "Thread ids go from 0 to MAXTHREADS - 1."] },
  },
  kernel: { calls: [], constants: {} },
  builtinUse: {
    rule: "builtin-threads",
    message:
      "Your package calls Umix's built-in thread functions. The assignment is to implement them yourself.",
    hint: "Remove the call, and switch with setjmp and longjmp.",
  },
  c: {
    headers: ["mythreads.h", "mykernel4.h", "mycode4.h", "mycode2.h"],
    toleratesOutOfBoundsIndexes: true,
    allowsSetjmp: true,
    isLibrary: true,
  },
};

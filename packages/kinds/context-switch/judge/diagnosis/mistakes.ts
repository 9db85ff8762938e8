/**
 * The catalogue of a context switch's mistakes. A hint names the idea to rethink, and never gives
 * the fix. The ids appear in stored reports, so they never change. Read an id's title for its
 * meaning.
 */
import type { Language } from "#umix";

interface Mistake {
  title: string;
  hint: string | Record<Language, string>;
}

export const MISTAKES = {
  "never-restores": {
    title: "Does not restore the other process",
    hint: "SaveContext only records where a process is, and does not switch. Follow your code from the first return of SaveContext. Does it reach RestoreContext?",
  },
  "never-saves": {
    title: "Switches away from a process without saving it",
    hint: "RestoreContext never returns, so nothing after it runs. What must happen before that call, on every switch, so that this process can be resumed later?",
  },
  "cannot-tell-returns-apart": {
    title: "Cannot tell SaveContext's two returns apart",
    hint: "A restored process continues at the return from SaveContext, and runs the lines after it again. SaveContext has no result that could tell you which return this is. What else could differ between the first return and the second?",
  },
  "flag-never-reset": {
    title: "Does not reset the flag that tells SaveContext's two returns apart",
    hint: {
      typescript:
        "A module-level variable is initialised once, and keeps its value from one call to the next, whoever calls. What does it hold when the next switch begins?",
      c: "A static or global variable is initialised once, and keeps its value from one call to the next, whoever calls. What does it hold when the next switch begins?",
    },
  },
  "flag-not-initialised": {
    title: "Reads the flag that tells SaveContext's two returns apart before setting it",
    hint: "A local variable without an initial value holds whatever an earlier call left on the stack.",
  },
  "flag-left-set": {
    title: "Leaves a shared flag set after some switches",
    hint: "A new process starts at its return from Fork, so it does not run the lines after SaveContext. Does your kernel rely on those lines to reset a variable that all processes share?",
  },
  "saves-the-target": {
    title: "Saves the process that it should switch to",
    hint: "MySwitchContext's argument is the process that is to run next. Whose registers are in the processor when SaveContext is called?",
  },
  "saves-the-wrong-process": {
    title: "Saves the wrong process",
    hint: "Only the running process can be saved. Where does the pid that you pass to SaveContext come from? Is it up to date on every switch, including the first?",
  },
  "restores-the-wrong-process": {
    title: "Restores the wrong process",
    hint: "The argument of MySwitchContext is the process that must run next. Follow that value to your call of RestoreContext.",
  },
  "mixes-up-contexts": {
    title: "Mixes up the contexts of two processes",
    hint: "Your kernel either stores a CONTEXT in the wrong process's entry, or reads it from the wrong entry. Whose registers does SaveContext record, and whose must RestoreContext get?",
  },
  "saved-in-a-returned-frame": {
    title: "Saves the context in a function that then returns",
    hint: "A saved context points into the stack frame of the function that called SaveContext. When that function returns, its frame is gone. Which of your functions are still running when the switch happens?",
  },
  "new-context-not-kept": {
    title: "Does not restore the context that a new process was given",
    hint: "The CONTEXT that is passed to NewContext is gone once that call returns, but all of it is needed later. How much of it does your kernel keep, and where? Does MySwitchContext look in the same place?",
  },
  "saved-context-not-kept": {
    title: "Does not restore the context that it saved",
    hint: "SaveContext fills in only the CONTEXT that its argument points to. A copy that was made earlier does not change. Is the CONTEXT that you later pass to RestoreContext the one that was filled in?",
  },
  "pid-in-a-local": {
    title: "Keeps the pid in a local variable",
    hint: {
      typescript:
        "Each process has its own stack, and so its own copy of every local variable. After a restore, which process's copy do you read, and when was it written? Review where locals and module-level variables live.",
      c: "Each process has its own stack, and so its own copy of every local variable. After a restore, which process's copy do you read, and when was it written? Review C's storage classes.",
    },
  },
  "returns-the-current-pid": {
    title: "Returns the pid of the resumed process",
    hint: "Yield must return the process that ran just before. When SaveContext returns for the second time, the current process has already changed, and the lines after it run again. At which point is the pid that you need still known?",
  },
  "returns-the-target": {
    title: "Returns the pid that it yielded to",
    hint: "The process that resumes the caller may not be the one that the caller yielded to. Try three processes in a ring. Which process knows the correct result, and when?",
  },
  "returns-nothing": {
    title: "Returns nothing",
    hint: "Yield returns whatever MySwitchContext returns. Follow a restored process to the end of MySwitchContext. Does it reach a return statement with a value?",
  },
  "returns-no-pid": {
    title: "Returns something that is not a pid",
    hint: "Yield returns your kernel's result without converting it. That result must be a pid, which is an integer.",
  },
  "returns-a-constant": {
    title: "Returns a fixed number",
    hint: "Yield must return the process that ran just before, which changes from switch to switch. Does the value that you return ever change? Remember that code after RestoreContext does not run.",
  },
  "returns-off-by-one": {
    title: "Returns a pid that is off by one",
    hint: "Pids start at 1. If you turn a pid into an array index, check how you turn that index back into a pid.",
  },
  "returns-an-old-pid": {
    title: "Returns the pid of an earlier switch",
    hint: "Your kernel stores the pid too late, or reads it too early. Which lines run in the process that gives up the processor, and which in the process that resumes?",
  },
  "misses-new-processes": {
    title: "Loses track of a process that has just started",
    hint: "A new process starts at its return from Fork, so it does not run the lines after SaveContext. What does your kernel update only in those lines?",
  },
  "table-one-short": {
    title: "Has a table that is one entry short",
    hint: "Pids run from 1 to MAXPROCS, both included. Which indexes does your table have?",
  },
  "table-too-small": {
    title: "Has a table too small for the higher pids",
    hint: "The exercises use few processes, but other programs use up to MAXPROCS. Which indexes does your table have?",
  },
  "wrong-for-the-highest-pid": {
    title: "Goes wrong for the highest pid",
    hint: "Pids run from 1 to MAXPROCS, both included. Look for a table size, a loop bound or a % that stops at MAXPROCS - 1.",
  },
  "wrong-for-one-pid": {
    title: "Goes wrong for one pid",
    hint: "Every pid must be treated alike. Does your code compare a pid with the one that fails, or store something else in that pid's entry of a table?",
  },
  "skips-a-switch": {
    title: "Sometimes returns without switching",
    hint: "Follow your code through this switch. Which condition makes it skip RestoreContext, and which variables does that condition read?",
  },
  "refuses-a-valid-pid": {
    title: "Refuses to switch for a valid pid",
    hint: "Pids run from 1 to MAXPROCS, both included, and Umix has checked the pid before it calls the kernel. Look at the bounds of your own checks and tables.",
  },
  "wrong-on-self-yield": {
    title: "Goes wrong on a yield to oneself",
    hint: "A process may yield to its own pid. Follow your code with the two pids equal. Which process ran just before this one resumed?",
  },
  "wrong-after-pid-reuse": {
    title: "Goes wrong when a pid is reused",
    hint: "An exiting process enters the kernel and is never resumed, and a new process later gets its pid. What does your kernel still remember about the old process?",
  },
  "wears-out": {
    title: "Fails after many switches",
    hint: "The first switches work, so something builds up. Look for a counter or an index that goes up more often than down. What happens when it gets too large?",
  },
  "system-call-in-kernel": {
    title: "Makes a system call from the kernel",
    hint: "A system call is how a process enters the kernel, so code inside the kernel cannot make one. Exercise F lists the functions that a kernel may call.",
  },
  "printf-left-in": {
    title: "Prints from the kernel",
    hint: "What the kernel prints is mixed into the program's output, so the output is no longer the expected one. Use DPrintf for debugging, since grading ignores it.",
  },
  "endless-loop": {
    title: "Stays in the kernel for too long",
    hint: "No process runs while the kernel runs, so the kernel cannot wait for a process to change something. What would end this loop?",
  },
  "endless-recursion": {
    title: "Recurses without end",
    hint: "MySwitchContext cannot switch by calling itself, directly or through another function. What would end these calls?",
  },
  "runs-away": {
    title: "Uses too much time, memory or output",
    hint: "A switch needs only a few steps and a few bytes. Look for work or data that is far larger than that, or that keeps growing.",
  },
  "fails-while-loading": {
    title: "Fails before any process runs",
    hint: "Code outside any function runs once, when the kernel is loaded and there is no process yet. It should only declare things.",
  },
  "throws-an-exception": {
    title: "Throws an exception",
    hint: "An exception that your kernel does not catch halts the system. `umix run --trace` shows your variables just before it.",
  },
  "bad-memory-access": {
    title: "Touches memory that is not its own",
    hint: "Check each index against the size of its array, and check that each pointer points at a variable that still exists.",
  },
  "calls-panic": {
    title: "Panics in a situation that is allowed",
    hint: "The program did nothing wrong, so your kernel should not call Panic here. Which of your assumptions does the program break? `umix run --trace` shows your variables just before the panic.",
  },
  unrecognised: {
    title: "Unrecognised mistake",
    hint: "Run the failing program with `umix run --trace`, and follow the kernel's variables up to the point where the run first differs from the expected run.",
  },
} satisfies Record<string, Mistake>;

export type MistakeId = keyof typeof MISTAKES;

export function hintFor(id: MistakeId, language: Language): string {
  const { hint }: Mistake = MISTAKES[id];
  return typeof hint === "string" ? hint : hint[language];
}

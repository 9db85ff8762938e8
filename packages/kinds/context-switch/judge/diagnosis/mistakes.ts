/** The mistakes that can be recognised. A hint points at the idea to rethink, never at the fix. */
import type { Language } from "#umix";

interface Mistake {
  title: string;
  hint: string | Record<Language, string>;
}

export const MISTAKES = {
  "never-restores": {
    title: "Does not restore the other process",
    hint: "Saving a context switches nothing. Follow the path on which SaveContext returns for the first time: does it reach RestoreContext?",
  },
  "never-saves": {
    title: "Leaves a process without saving it",
    hint: "RestoreContext never returns, so nothing after it runs. What must have happened before it, on every switch, for this process to be resumed later?",
  },
  "cannot-tell-returns-apart": {
    title: "Cannot tell SaveContext's two returns apart",
    hint: "A restored process continues at the return from SaveContext, and runs the lines after it again. SaveContext gives no result, and RestoreContext never returns. What else could differ between the first time and the second?",
  },
  "flag-never-reset": {
    title: "Does not reset its flag",
    hint: {
      typescript:
        "A module-level variable is initialised once, and keeps its value from one call to the next, whoever calls. What does it hold when the next switch begins?",
      c: "A static or global variable is initialised once, and keeps its value from one call to the next, whoever calls. What does it hold when the next switch begins?",
    },
  },
  "flag-not-initialised": {
    title: "Reads its flag before it is set",
    hint: "A local without an initial value holds whatever an earlier call left on the stack.",
  },
  "flag-left-set": {
    title: "Leaves a shared flag set after some switches",
    hint: "A process that runs for the first time starts at its return from Fork, and does not pass through MySwitchContext. Does the kernel count on code that such a switch never runs?",
  },
  "saves-the-target": {
    title: "Saves the process that it should switch to",
    hint: "MySwitchContext's argument is the process that is to run next. Whose registers are in the processor when SaveContext is called?",
  },
  "saves-the-wrong-process": {
    title: "Saves the wrong process",
    hint: "Only the running process can be saved. Where does the pid that you pass come from, and is it up to date on every switch, the first included?",
  },
  "restores-the-wrong-process": {
    title: "Restores the wrong process",
    hint: "Umix has already chosen who runs next, and says so in the argument of MySwitchContext. Follow that value to RestoreContext.",
  },
  "mixes-up-contexts": {
    title: "Restores another process's context",
    hint: "Either a context was stored in another process's place, or it is fetched from one. Whose registers does SaveContext record, and who is to run next?",
  },
  "saved-in-a-returned-frame": {
    title: "Saves the context in a function that then returns",
    hint: "A context is a place on the stack. When the function that called SaveContext returns, that place is gone. Which functions are still running when the process is switched away?",
  },
  "new-context-not-kept": {
    title: "Does not restore the context that a new process was given",
    hint: "The CONTEXT that NewContext is shown lasts only for that call. All of it is needed later. How much of it is kept, in which place, and where does MySwitchContext look?",
  },
  "saved-context-not-kept": {
    title: "Does not restore the context that it saved",
    hint: "SaveContext fills in the one CONTEXT that it is pointed at, and no copy of it. Follow those bytes: how do they get to where another process will look for them?",
  },
  "pid-in-a-local": {
    title: "Keeps the pid in a local",
    hint: {
      typescript:
        "Each process has its own stack, and so its own copy of every local. After a restore, whose copy is being read, and who wrote it? Review where locals and module-level variables live.",
      c: "Each process has its own stack, and so its own copy of every automatic variable. After a restore, whose copy is being read, and who wrote it? Review C's storage classes.",
    },
  },
  "returns-the-current-pid": {
    title: "Returns the pid of the resumed process",
    hint: "Yield returns the process that ran just before. By the time that SaveContext returns again, the current process has changed, and the lines after it run once more. When is the pid that you need still known?",
  },
  "returns-the-target": {
    title: "Returns the pid that it yielded to",
    hint: "The process that resumes you need not be the one that you yielded to. Try three processes in a ring: who knows the right answer, and when?",
  },
  "returns-nothing": {
    title: "Returns nothing",
    hint: "Yield returns whatever MySwitchContext returns. Follow the path of a restored process to the end of the function: what value does it meet?",
  },
  "returns-no-pid": {
    title: "Returns something that is not a pid",
    hint: "Yield hands on the kernel's result as it is, and never converts it. A pid is a whole number.",
  },
  "returns-a-constant": {
    title: "Returns a fixed number",
    hint: "Yield returns the process that ran just before, which changes from switch to switch. Does the value that you return ever change? Code after RestoreContext does not run.",
  },
  "returns-off-by-one": {
    title: "Returns a pid that is off by one",
    hint: "Pids start at 1. If you turn one into an index, check the way back.",
  },
  "returns-an-old-pid": {
    title: "Returns the pid of an earlier switch",
    hint: "The value is recorded too late, or read too early. Which lines run in the process that leaves, and which in the one that resumes?",
  },
  "misses-new-processes": {
    title: "Loses track of a process that has just started",
    hint: "A new process starts at its return from Fork, and does not pass through MySwitchContext on the way. What does the kernel update only when a process is resumed?",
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
    hint: "Pids run from 1 to MAXPROCS, both included. Look at whatever takes them to stop one short of that: a table, a loop, a remainder.",
  },
  "wrong-for-one-pid": {
    title: "Goes wrong for one pid",
    hint: "No pid is special. What does your code compare a pid with, or keep in the same place as this one's data?",
  },
  "skips-a-switch": {
    title: "Returns from some switches without making them",
    hint: "Follow this switch: which test sends it past RestoreContext, and what does that test read?",
  },
  "refuses-a-valid-pid": {
    title: "Refuses to switch for a valid pid",
    hint: "Pids run from 1 to MAXPROCS, both included, and Umix has checked the pid before it calls the kernel. Look at the bounds of your own checks and tables.",
  },
  "wrong-on-self-yield": {
    title: "Goes wrong on a yield to oneself",
    hint: "A process may yield to its own pid. Walk through the kernel with the two pids equal: who ran just before this process resumed?",
  },
  "wrong-after-pid-reuse": {
    title: "Goes wrong when a pid is reused",
    hint: "An exiting process enters the kernel and never comes back, and its pid is later given to a new one. What does the old process leave behind?",
  },
  "wears-out": {
    title: "Fails after many switches",
    hint: "The first switches work, so something accumulates. Look for a counter or an index that goes up more often than down, and for where it runs out of room.",
  },
  "system-call-in-kernel": {
    title: "Makes a system call from the kernel",
    hint: "System calls are how processes enter the kernel, and MySwitchContext is already inside. It has functions of its own: see exercise F.",
  },
  "printf-left-in": {
    title: "Prints from the kernel",
    hint: "What the kernel prints is mixed into the program's output, which then differs. DPrintf is for debugging, and grading ignores it.",
  },
  "endless-loop": {
    title: "Stays in the kernel for too long",
    hint: "No process runs while the kernel does, so it cannot wait for one to change something. What would end this loop?",
  },
  "endless-recursion": {
    title: "Recurses without end",
    hint: "MySwitchContext is the switch, so it cannot call on itself to make one. What would end these calls?",
  },
  "runs-away": {
    title: "Uses more than a run may have",
    hint: "A switch needs a handful of steps and a few bytes. Look for work or data that is far larger than that, or that grows.",
  },
  "fails-while-loading": {
    title: "Fails before any process runs",
    hint: "Code outside any function runs once, when the kernel is loaded and there is no process yet. It should only declare things.",
  },
  "throws-an-exception": {
    title: "Throws an exception",
    hint: "Nothing catches an exception that leaves the kernel, so the system halts. `umix run --trace` shows the variables just before it.",
  },
  "bad-memory-access": {
    title: "Touches memory that is not its own",
    hint: "Check each index against the size of its array, and that each pointer still points at something.",
  },
  "calls-panic": {
    title: "Panics in a situation that is allowed",
    hint: "The program did nothing wrong. Which of your assumptions does it break? `umix run --trace` shows the variables just before the panic.",
  },
  unrecognised: {
    title: "Unrecognised mistake",
    hint: "Run the failing program with `umix run --trace`, and follow the kernel's variables up to the first difference.",
  },
} satisfies Record<string, Mistake>;

export type MistakeId = keyof typeof MISTAKES;

export function hintFor(id: MistakeId, language: Language): string {
  const { hint }: Mistake = MISTAKES[id];
  return typeof hint === "string" ? hint : hint[language];
}

/**
 * Mistakes that are planted in right samples, for the diagnoses that no wrong sample gets. Each id comes
 * from what the edit does. A workload shows the mistake, so that a test need not play a whole grader.
 */
import { basename } from "node:path";
import { sampleText } from "../support/samples.ts";

const STRIDE = "pa2/correct/stride.ts";
const FRAME = "pa2/correct/hundred-slot-frame.c";
const RING = "pa3/correct/ring-per-semaphore.ts";
const RING_IN_C = "pa3/correct/ring-per-semaphore.c";
const LIST = "pa3/correct/list-through-pids.c";
const LOOP = "pa4/correct/growing-array-loop.c";

/** The id, the sample, the text that is replaced and its replacement, and a workload. */
type Row = [id: string, sample: string, from: string, to: string, workload: string];

const NINE_WAITERS = "wait:0@2*9 (signal:0@1 settle)*9";
const REUSE = "create*9 yield:3 exit create yield:3 sched*10 yield:0 exit create yield:0";

// prettier-ignore
const ROWS: Row[] = [
  ["policy-overridden", STRIDE, "if (GetSchedPolicy() === NOSCHEDPOLICY) ", "", "fifo fork run:5"],
  ["timer-not-set-again", STRIDE, "(): void {\n  SetTimer(TIMERINTERVAL);", "(): void {", "roundrobin fork run:300"],
  ["timer-not-set-again", STRIDE, "if (turn >= count) turn = 0;", "$& SetTimer(0);", "roundrobin fork run:300"],
  ["no-decision-at-ticks", STRIDE, "GetSchedPolicy() === ROUNDROBIN || ", "", "roundrobin fork run:300"],
  ["chooses-a-dead-process", FRAME, "born[p] = 0;", "", "fifo fork exit run:1"],
  ["forgets-a-process", STRIDE, "if (turn >= count) turn = 0;", "if (turn >= count || turn > 1) turn = 0; if (procs[turn].pid === 3) return 0;", "roundrobin fork*2 run:300"],
  ["loses-track-of-processes", STRIDE, "count === MAXPROCS", "count === MAXPROCS - 1", "fifo fork*9"],
  ["share-not-freed", STRIDE, "reserved -= procs[at].share;", "", "proportional fork request:60@2 exit@2 request:60@1"],
  ["request-for-zero", STRIDE, "n < 0 ||", "n <= 0 ||", "proportional request:30 request:0"],
  ["refusal-returns-zero", STRIDE, "> 100) return -1;", "> 100) return 0;", "proportional request:101"],
  ["refuses-a-good-request", STRIDE, "+ n > 100", "+ n >= 100", "proportional request:100"],
  ["newcomer-starves", STRIDE, "procs[i].pass = now;\n    if (procs[i].pass > now + stride) procs[i].pass = now + stride;", "procs[i].pass = 2 * now;", "proportional run:3000 fork run:1000"],
  ["starves-those-without-a-share", STRIDE, "(BIG * without) / (100 - reserved)", "(BIG * without * 5) / (100 - reserved)", "proportional fork request:99@1 run:1000"],
  ["unequal-spare-time", STRIDE, "(BIG * without) /", "(BIG * (i + 1)) /", "proportional fork run:500"],
  ["crashes", STRIDE, "if (turn >= count) turn = 0;", "", "roundrobin run:20"],

  ["bad-ids", RING, "semtab[s].valid = 1;", "", "seminit:0*2"],
  ["never-blocks", RING, "Block();", "", "wait:0@2"],
  ["always-blocks", RING, "semtab[s].value = v;", "", "seminit:2 wait:0@2"],
  ["value-capped", RING, "semtab[s].value++;", "if (semtab[s].value < 1) semtab[s].value++;", "signal:0*3 wait:0@2*3"],
  ["wakes-with-nobody-waiting", RING, "value <= 0", "value <= 1", "signal:0"],
  ["small-table", RING, "MAXSEMS; s++) semtab[s].valid = 0;", "MAXSEMS; s++) semtab[s].queue = s < MAXPROCS ? semtab[s].queue : null;", "wait:50@2 signal:50@1"],
  ["queue-too-short", RING_IN_C, "% MAXPROCS", "% 5", NINE_WAITERS],
  ["blocks-in-the-wrong-place", LIST, "Block (p);", "Block (s);", "wait:0@2"],
  ["loses-a-waiter", LIST, "else behind[last[s]] = p;", "", NINE_WAITERS],
  ["lets-too-many-through", LIST, "value[s]--;", "", "seminit:1 wait:0@2 wait:0@3"],
  ["unblocks-nobody", RING, "= GetCurProc();", "= GetCurProc() + 1;", "wait:0@2 signal:0@1"],

  ["id-search-does-not-wrap", LOOP, "for (int step = 1; step <= MAXTHREADS; step++) {\n\t\tint t = (newest + step) % MAXTHREADS;", "for (int t = newest + 1; t < MAXTHREADS; t++) {", REUSE],
  ["id-not-reused", LOOP, "if (table[t].valid) continue;", "if (table[t].valid || table[t].func) continue;", "create*9 yield:3 exit create"],
  ["never-refuses", LOOP, "\t}\n\treturn -1;", "\t}\n\treturn 0;", "create*10"],
  ["wrong-id", LOOP, "newest = t;", "", "create*2 yield:1 exit create"],
  ["yield-returns-own-id", LOOP, "return before;", "return running;", "create yield:1 yield:0"],
  ["yield-returns-the-target", LOOP, "return before;", "return t;", "create*2 yield:1 yield:2 yield:0"],
  ["wrong-yield-result", LOOP, "if (t == running) return t;", "if (t == running) return -1;", "yield:0"],
  ["wrong-running-id", LOOP, "return running;", "return newest;", "create sched"],
  ["yield-does-not-switch", LOOP, "if (t == running)", "if (t >= running)", "create yield:1"],
  ["sched-picks-the-caller", LOOP, "if (length > 0)", "if (!table[running].valid)", "create sched"],
  ["wrong-queue-order", LOOP, "MyYieldThread (line[0])", "MyYieldThread (line[length > 2 ? 1 : 0])", "create*3 sched"],
  ["exits-early", LOOP, "if (length == 0) Exit", "if (length <= 1) Exit", "create exit"],
  ["thread-0-not-reusable", LOOP, "int i = 0; i < MAXTHREADS", "int i = 1; i < MAXTHREADS", REUSE],
  ["unfilled-jmp-buf", LOOP, "table[t].clean, sizeof (jmp_buf)", "table[t].clean + 1, sizeof (jmp_buf)", "create yield:1"],
  ["stacks-too-small", LOOP, "#define STACKSIZE 65536", "#define STACKSIZE 8192", "locals:49152 create*2 sched*3"],
  ["stack-not-reused", LOOP, "table[running].valid = 0;", "if (setjmp (table[running].clean)) table[running].func (table[running].param); table[running].valid = 0;", REUSE],
  ["stale-loop-variable", LOOP, "table[running].func (table[running].param)", "table[i].func (table[i].param)", "create yield:1"],
  ["wrong-start", LOOP, "table[t].param = p;", "table[t].param = t;", "create*2 sched*2"],
  ["does-not-exit", LOOP, "\t\t\tMyExitThread ();\n", "", "create yield:1 return"],
  ["exit-returns", LOOP, "if (length == 0) Exit ();", "", "create sched"],
  ["runs-away", LOOP, "int kept = 0;", "int kept = 0; leaveLine (t);", "create yield:1"],
];

export const PLANTED_MISTAKES = ROWS.map(([id, sample, from, to, workload]) => {
  const right = sampleText(sample);
  if (!right.includes(from)) throw new Error(`${sample} lacks the text that ${id} replaces`);
  const [grader = ""] = sample.split("/");
  const bytes = Buffer.from(right.replaceAll(from, to));
  return { id, grader, fileName: basename(sample), bytes, workload };
});

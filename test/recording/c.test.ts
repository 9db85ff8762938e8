import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { loadBundledGrader } from "#engine";
import { sessionOptionsForTerms } from "#grading";
import { describeWith } from "../support/programs.ts";
import { sampleSource } from "../support/samples.ts";
import { temporaryFolder } from "../support/temporary-folder.ts";
import { playBack, useRecorder, valueAt } from "./record.ts";

const { record, sandbox } = useRecorder();

const programOf = (text) => ({ name: "program.c", text });
const changesIn = ({ entries }) =>
  entries.flatMap(({ line, changes }) =>
    changes.map(({ name, before, after }) => `${line}: ${name} ${before} > ${after}`),
  );

describeWith("gcc", "each value is the one that gcc's program has at that statement", () => {
  // Each Printf names a place, and prints its value. gcc compiles the same text, and is the witness.
  const TEXT = `#include <stdlib.h>
#include <string.h>
struct entry { int pid; long long pass; unsigned isReady : 1; int debt : 5; } table[2];
struct node { int pid; struct node *next; } *head;
union { unsigned word; unsigned char bytes[4]; } both;
short grid[2][3];
int total, *counts;
void link (int pid) { struct node *n = malloc (sizeof *n); n->pid = pid; n->next = head; head = n; }
void add (int *sum, int n) { *sum += n; }
void Main () {
  int sum = 0;
  char name[8];
  counts = calloc (3, sizeof (int));
  for (int turn = 0; turn < 4; turn++) {
    struct entry *entry = &table[turn % 2], other = table[1];
    entry->pid = turn + 1;
    entry->pass = entry->pass * 100000 + 70000;
    entry->isReady = !entry->isReady;
    entry->debt -= 3;
    if (turn == 2) table[0] = other;
    both.word = both.word * 256 + turn + 1;
    grid[1][turn % 3]--;
    if (turn == 1) memset (grid, 0, sizeof grid);
    counts[turn % 3] += turn;
    strcpy (name, turn % 2 ? "odd" : "even");
    link (turn);
    add (&sum, turn);
    add (&total, sum);
    Printf ("turn %d\\n", turn);
    Printf ("table.0.pid %d\\n", table[0].pid);
    Printf ("table.1.pass %lld\\n", table[1].pass);
    Printf ("table.0.isReady %d\\n", table[0].isReady);
    Printf ("table.0.debt %d\\n", table[0].debt);
    Printf ("other.pid %d\\n", other.pid);
    Printf ("both.bytes.1 %d\\n", both.bytes[1]);
    Printf ("grid.1.0 %d\\n", grid[1][0]);
    Printf ("counts.0 %d\\n", counts[0]);
    Printf ("name.1 %d\\n", name[1]);
    Printf ("head.pid %d\\n", head->pid);
    Printf ("sum %d\\n", sum);
    Printf ("total %d\\n", total);
  }
  Printf ("head.next.next.pid %d\\n", head->next->next->pid);
}`;

  it("in arrays, structs, unions, bit-fields, the heap, and through pointers and routines", async () => {
    const folder = temporaryFolder();
    const native = `#include <stdio.h>\n#define Printf printf\n${TEXT}\nint main () { Main (); }`;
    writeFileSync(join(folder, "program.c"), native);
    execFileSync("gcc", ["-w", "program.c"], { cwd: folder });
    const witnessed = execFileSync(join(folder, "a.out"), { encoding: "utf8" }).trim().split("\n");

    const recorded = [];
    const { recording } = await record("pa1", null, programOf(TEXT));
    playBack(recording, (entry, memory) => {
      if (entry.event?.kind !== "print") return;
      const [place] = entry.event.value.split(" ");
      // A read would mend a stale copy, so the value must be right before the Printf begins too.
      const statement = recording.entries[recording.entries.indexOf(entry) - 1];
      expect(statement.changes).toEqual([]);
      recorded.push(`${place} ${valueAt(entry, memory, place.split("."))}`);
    });
    expect(witnessed).toHaveLength(53);
    expect(recorded).toEqual(witnessed);
  });
});

it("a write is named by its variable, and a pointer by what it points at", async () => {
  const { recording } = await record(
    "pa1",
    null,
    programOf(`struct entry { int pid; } table[4], *entry;
int *member; char *text; void (*routine) ();
void Main () {
  entry = &table[3];
  entry->pid = 0;
  member = &entry->pid;
  text = "idle";
  routine = Main;
}`),
  );
  expect(changesIn(recording)).toEqual([
    "4: entry NULL > &table[3]",
    "5: table[3].pid 0 > 0",
    "6: member NULL > &table[3].pid",
    '7: text NULL > "idle"',
    "8: routine NULL > Main",
  ]);
});

it("a jump is a statement, and a function ends at its return", async () => {
  const { recording } = await record(
    "pa1",
    null,
    programOf(`int find (int n) {
  for (;;) {
    if (n > 0)
      break;
    return -1;
  }
  return n;
}
void Main () { find (1); }`),
  );
  const inFind = recording.entries.filter(({ stack }) => stack.at(-1)?.name === "find");
  expect(inFind.map(({ line }) => line)).toEqual([1, 3, 4, 7]);
});

it("each statement, call and turn of a loop has its line and its stack", async () => {
  const { recording } = await record(
    "pa1",
    null,
    programOf(`int n;
int twice (int x) {
  return 2 * x;
}
void Main () {
  while (n < 2)
    n = twice (n) + 1;
}`),
  );
  const stacks = recording.entries
    .filter(({ event }) => event === undefined)
    .map(({ stack }) => stack.map(({ name, line }) => `${name}:${line}`).join(" "));
  const turn = ["Main:6", "Main:7", "Main:7 twice:2", "Main:7 twice:3", "Main:7"];
  expect(stacks).toEqual(["Main:5", ...turn, ...turn, "Main:6", "Main:8"]);
});

it("a forked child has its own variables", async () => {
  const { recording } = await record(
    "pa1",
    null,
    programOf(`int n = 1;
void Main () {
  n = 2;
  if (Fork () == 0) n = 3;
  else { Yield (2); n += 10; }
}`),
  );
  const writes = recording.entries.flatMap(({ pid, changes }) =>
    changes.map(({ before, after }) => `${pid}: ${before} > ${after}`),
  );
  expect(writes).toEqual(["1: 1 > 2", "2: 2 > 3", "1: 2 > 12"]);
});

it("a lost update shows as the write that it was, in one table for all cars", async () => {
  const kernel = {
    name: "pa3d.c",
    text: `struct { int waiting[2]; } shm;
void InitRoad () { Regshm ((char *) &shm, sizeof shm); shm.waiting[0] = 5; }
void driveRoad (int from, int mph) {
  shm.waiting[0]++;
  shm.waiting[0]++;
}`,
  };
  // Car 1 has read the count when car 2 preempts it, and counts twice.
  const { recording } = await record("pa3-road", kernel, "0W60 0W60 0W60 1@4:2");
  const isShared = ({ name }) => name.startsWith("shm");
  const story = recording.entries.flatMap(({ pid, reads, changes, event }) => [
    ...reads.filter(isShared).map(({ name, value }) => `${pid} reads ${name} ${value}`),
    ...changes.filter(isShared).map((one) => `${pid} writes ${one.before} > ${one.after}`),
    ...(event?.kind === "preempted" ? [`${pid} is preempted`] : []),
  ]);
  expect(story).toEqual([
    "1 writes 0 > 5",
    "1 reads shm.waiting[0] 5",
    "1 is preempted",
    "2 reads shm.waiting[0] 5",
    "2 writes 5 > 6",
    "2 reads shm.waiting[0] 6",
    "2 writes 6 > 7",
  ]);
  const writes = recording.entries.flatMap(({ changes }) => changes.filter(isShared));
  expect(new Set(writes.map(({ table }) => table)).size).toBe(1);
});

it("a thread's frames follow longjmp, through the program's file and the package's", async () => {
  const kernel = sampleSource("pa4/correct/growing-array-loop.c");
  const program = programOf(`#include "mythreads.h"
void body (int mine) {
  MyYieldThread (0);
  Printf ("%d", mine);
}
void Main () {
  int mine = 7;
  MyInitThreads ();
  MyYieldThread (MyCreateThread (body, 8));
  Printf ("%d", mine);
  MyExitThread ();
}`);
  const { recording } = await record("pa4", kernel, program);
  const prints = [];
  playBack(recording, (entry, memory) => {
    if (entry.event?.kind !== "print") return;
    const frames = entry.stack.map(({ name, file }) => `${name} ${recording.files[file].name}`);
    prints.push([entry.pid, valueAt(entry, memory, ["mine"]), frames]);
  });
  expect(prints).toEqual([
    [0, "7", ["Main program.c"]],
    [1, "8", ["Main program.c", `MyInitThreads ${kernel.name}`, "body program.c"]],
  ]);
  expect(changesIn(recording).join("\n")).toMatch(/\{\} > \{setjmp 1\}/);
});

describe("recording changes no verdict and no count of steps", () => {
  it.each([
    ["pa1", "pa1/correct/later-memcpy.c", sampleSource("programs/pid-reuse.c")],
    ["pa2", "pa2/wrong/newcomer-starts-at-zero.c", "proportional request:30 run:500 fork run:300"],
    ["pa3", "pa3/wrong/last-waiter-never-woken.c", "wait:0@2 signal:0@1 settle"],
    ["pa3-road", "pa3-road/correct/dispatcher-lets-cars-in.c", "0W40 0E60 90W90 1@30:2"],
    ["pa4", "pa4/wrong/one-stack-for-all.c", "create create sched sched sched"],
  ])("%s, %s", async (name, path, played) => {
    const { judge, terms } = await loadBundledGrader(name);
    const kernel = sampleSource(path);
    const request = {
      program:
        typeof played === "string"
          ? { kind: "script", script: played }
          : { kind: "file", file: played },
      ...judge.workloadTools?.runOptionsFor(terms, {}),
    };
    const options = sessionOptionsForTerms(judge, terms, kernel);
    const { value } = await sandbox.withSession(options, (session) => session.run([request]));
    const [{ violation, halt, usage, trace }] = value;
    const { run, recording } = await record(name, kernel, played, { mostEntries: 100_000 });
    expect(run).toMatchObject({ violation, halt, usage, trace });
    expect(usage.steps).toBeGreaterThan(0);
    expect(changesIn(recording)).not.toEqual([]);
  });
});

it("a window, and each page of it, has what the whole run has at those times", async () => {
  const kernel = sampleSource("pa2/correct/stride.c");
  const gistOf = async (window) => {
    const { recording } = await record("pa2", kernel, "proportional fork run:40", window);
    return recording.entries.map(({ at, line, changes, event }) => ({
      ...{ at, line, event: event?.text },
      changes: changes.map(({ name, before, after }) => [name, before, after]),
    }));
  };
  const expected = (await gistOf({})).filter(({ at }) => at >= 20 && at < 23);
  expect(expected.length).toBeGreaterThan(25);
  const first = await gistOf({ from: 20, length: 3, mostEntries: 25 });
  const rest = await gistOf({ from: 20, length: 3, skip: 25 });
  expect([...first, ...rest]).toEqual(expected);
});

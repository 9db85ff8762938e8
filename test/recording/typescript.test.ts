import { stripTypeScriptTypes } from "node:module";
import { format } from "node:util";
import { runInNewContext } from "node:vm";
import { describe, expect, it } from "vitest";
import { loadBundledGrader } from "#engine";
import { recordUpTo, sessionOptionsForTerms, withRecorder } from "#grading";
import { sampleSource } from "../support/samples.ts";
import { playBack, useRecorder, valueAt } from "./record.ts";

const { record, sandbox } = useRecorder();

const programOf = (body) => ({
  name: "program.ts",
  text: `import { Fork, Printf, Yield } from "umix/user";\n${body}`,
});
const changesIn = ({ entries }) =>
  entries.flatMap(({ line, changes }) =>
    changes.map(({ name, before, after }) => `${line}: ${name} ${before} > ${after}`),
  );

describe("each value is the one that plain Node has at that statement", () => {
  // Each Printf names a place, and prints its value. Node runs the same text, and is the witness.
  const BODY = `
const table = [{ pid: 0, pass: 5 }, { pid: 0, pass: 7 }];
const ring = new Int32Array(3);
const view = new Int32Array(ring.buffer);
const seen = new Map<number, number>();
let head: any = null;
let total = 0;
class Counter { count = 1; add(by: number) { this.count += by; } }
const counter = new Counter();
function link(pid: number) { head = { pid, next: head }; }
function adder() { let sum = 0; return (n: number) => { sum += n; total = sum; }; }
export function Main() {
  const add = adder();
  const queue: number[] = [];
  for (let turn = 0; turn < 4; turn++) {
    const entry = table[turn % 2];
    entry.pid = turn + 1;
    entry.pass *= 2;
    ring[turn % 3]++;
    queue.push(turn * 3);
    if (turn === 2) queue.shift();
    [table[0].pass, table[1].pass] = [table[1].pass, table[0].pass];
    seen.set(turn % 2, turn);
    counter.add(turn);
    link(turn);
    add(view[0]);
    total ||= 9;
    Printf("turn %d", turn);
    Printf("table.0.pid %d", table[0].pid);
    Printf("table.1.pass %d", table[1].pass);
    Printf("ring.0 %d", ring[0]);
    Printf("view.0 %d", view[0]);
    Printf("queue.0 %d", queue[0]);
    Printf("seen.0 %d", seen.get(0));
    Printf("counter.count %d", counter.count);
    Printf("head.pid %d", head.pid);
    Printf("total %d", total);
  }
  Object.assign(table[0], { pass: -1 });
  queue.sort((a, b) => b - a);
  Printf("table.0.pass %d", table[0].pass);
  Printf("queue.0 %d", queue[0]);
  Printf("head.next.next.pid %d", head.next.next.pid);
}`;

  it("in tables, lists, typed arrays, maps, classes and closures", async () => {
    const witnessed = [];
    const script = `${stripTypeScriptTypes(BODY).replace("export ", "")}; Main();`;
    runInNewContext(script, { Printf: (...args) => witnessed.push(format(...args)) });

    const recorded = [];
    const { recording } = await record("pa1", null, programOf(BODY));
    playBack(recording, (entry, memory) => {
      if (entry.event?.kind !== "print") return;
      const [place] = entry.event.value.split(" ");
      recorded.push(`${place} ${valueAt(entry, memory, place.split("."))}`);
    });
    expect(witnessed).toHaveLength(43);
    expect(recorded).toEqual(witnessed);
  });
});

it("a write is named by a path from a variable, even if it leaves the value as it was", async () => {
  const { recording } = await record(
    "pa1",
    null,
    programOf(`const table = [{ pid: 0 }];
class Box { #held = 1; put(n) { this.#held = n; } }
export function Main() {
  const first = table[0], box = new Box();
  first.pid = 0;
  box.put(2);
  delete first.pid;
  table.length = 0;
}`),
  );
  expect(changesIn(recording).slice(-5)).toEqual([
    "6: table[0].pid 0 > 0",
    "3: n undefined > 2",
    "3: box.#held 1 > 2",
    "8: table[0].pid 0 > undefined",
    "9: table[0] {} > undefined",
  ]);
});

it("a forked child has its own variables, and what it repeats of its parent is left out", async () => {
  const { recording } = await record(
    "pa1",
    null,
    programOf(`let n = 1;
export function Main() {
  n = 2;
  if (Fork() === 0) n = 3;
  else { Yield(2); n += 10; }
}`),
  );
  const writes = recording.entries.flatMap(({ pid, changes }) =>
    changes.map(({ before, after }) => `${pid}: ${before} > ${after}`),
  );
  expect(writes).toEqual(["1: undefined > 1", "1: 1 > 2", "2: 2 > 3", "1: 2 > 12"]);
});

it("looking at memory runs no getter and no trap", async () => {
  const { run } = await record(
    "pa1",
    null,
    programOf(`let looks = 0;
const trap = () => { looks++; return undefined; };
const proxy = new Proxy({}, { ownKeys: trap, getPrototypeOf: trap, getOwnPropertyDescriptor: trap });
const data = { get sly() { return ++looks; }, proxy, heir: Object.create(proxy), fake: Object.create(Map.prototype) };
export function Main() { data.heir.x; Printf("%d", looks); }`),
  );
  expect(run.trace.texts).toEqual(["0"]);
});

it("a lost update shows as the write that it was", async () => {
  const kernel = {
    name: "pa3d.ts",
    text: `import { Regshm } from "umix/user";
const shm = { waiting: [0, 0] };
export function InitRoad() { Regshm(shm); shm.waiting[0] = 5; }
export function driveRoad() {
  shm.waiting[0]++;
  shm.waiting[0]++;
}`,
  };
  // Car 1 has read the count when car 2 preempts it, and counts twice.
  const { recording } = await record("pa3-road", kernel, "0W60 0W60 0W60 1@3:2");
  const story = recording.entries.flatMap(({ pid, reads, changes, event }) => [
    ...reads.map(({ name, value }) => `${pid} reads ${name} ${value}`),
    ...changes.map(({ name, before, after }) => `${pid} writes ${name} ${before} > ${after}`),
    ...(event?.kind === "preempted" ? [`${pid} is preempted`] : []),
  ]);
  expect(story.slice(story.indexOf("1 reads shm.waiting[0] 5"))).toEqual([
    "1 reads shm.waiting[0] 5",
    "1 is preempted",
    "2 reads shm.waiting[0] 5",
    "2 writes shm.waiting[0] 5 > 6",
    "2 reads shm.waiting[0] 6",
    "2 writes shm.waiting[0] 6 > 7",
  ]);
});

describe("recording changes no verdict and no count of steps", () => {
  it.each([
    ["pa2", "pa2/wrong/newcomer-starts-at-zero.ts", "proportional request:30 run:500 fork run:300"],
    ["pa3", "pa3/wrong/last-waiter-never-woken.ts", "wait:0@2 signal:0@1 settle"],
    ["pa3-road", "pa3-road/correct/dispatcher-lets-cars-in.ts", "0W40 0E60 90W90 1@9:2"],
  ])("%s, %s", async (name, path, workload) => {
    const { judge, terms } = await loadBundledGrader(name);
    const kernel = sampleSource(path);
    const request = {
      program: { kind: "script", script: workload },
      ...judge.workloadTools.runOptionsFor(terms, {}),
    };
    const options = sessionOptionsForTerms(judge, terms, kernel);
    const { value } = await sandbox.withSession(options, (session) => session.run([request]));
    const [{ violation, halt, usage }] = value;
    const { run } = await record(name, kernel, workload, { mostEntries: 100_000 });
    expect([run.violation, run.halt, run.usage.steps]).toEqual([violation, halt, usage.steps]);
    expect(usage.steps).toBeGreaterThan(0);
  });
});

describe("a window", () => {
  const kernel = sampleSource("pa2/correct/stride.ts");
  const WORKLOAD = "proportional fork request:30@1 run:40";
  const gist = ({ at, pid, line, changes, event }) => [
    ...[at, pid, line, event?.text],
    changes.map(({ before, after }) => [before, after]),
  ];

  it("has what the whole run has at those times", async () => {
    const whole = await record("pa2", kernel, WORKLOAD);
    const { recording } = await record("pa2", kernel, WORKLOAD, { from: 20, length: 3 });
    const expected = whole.recording.entries.filter(({ at }) => at >= 20 && at < 23);
    expect(expected.filter(({ event }) => event?.kind === "tick")).toHaveLength(3);
    expect(recording.entries.map(gist)).toEqual(expected.map(gist));
    expect([whole.recording.endedBy, recording.endedBy]).toEqual(["run", "window"]);
  });

  it("that is full goes on in the next page, with nothing lost or repeated", async () => {
    const window = { from: 20, length: 3 };
    const whole = await record("pa2", kernel, WORKLOAD, window);
    const first = await record("pa2", kernel, WORKLOAD, { ...window, mostEntries: 25 });
    const rest = await record("pa2", kernel, WORKLOAD, { ...window, skip: 25 });
    expect(first.recording.endedBy).toBe("full");
    expect([...first.recording.entries, ...rest.recording.entries].map(gist)).toEqual(
      whole.recording.entries.map(gist),
    );
  });
});

it("a wrong context switch is set beside the built-in one, and marked where they part", async () => {
  const kernel = sampleSource("pa1/wrong/pid-in-a-local.ts");
  const program = programOf("export function Main() { if (Fork() !== 0) Yield(2); }");
  const { entries, expected } = (await record("pa1", kernel, program)).recording;
  const marked = entries.filter(({ event }) => event?.kind === "broken-rule");
  expect(marked).toMatchObject([{ pid: 1, event: { text: expect.stringContaining("returns 2") } }]);
  expect(expected.find(({ at }) => at === marked[0].at).event).toMatchObject({ value: 2 });
});

it("the window round a failure has the broken rule, even if that comes later than was thought", async () => {
  const { judge, terms } = await loadBundledGrader("pa2");
  const kernel = sampleSource("pa2/wrong/newcomer-starts-at-zero.ts");
  const program = { workload: "proportional run:300 fork run:200" };
  const replay = { judge, terms, kernel, program, settings: {}, allowBuiltin: false };
  const { recording } = await withRecorder(sandbox, replay, (take) => recordUpTo(take, 300, 500));
  expect(recording.window.from).toBeGreaterThan(300);
  // A run goes on past unfairness, so the broken rule need not be the last entry.
  expect(recording.entries.map(({ event }) => event?.kind)).toContain("broken-rule");
});

import { afterAll, expect, it } from "vitest";
import { createEngine, loadBundledGrader, loadGrader } from "#engine";
import { diagnosesOf } from "#protocol";
import { MISTAKES as OF_SCHEDULERS } from "../../packages/kinds/scheduler/judge/diagnosis/index.ts";
import { MISTAKES as OF_SEMAPHORES } from "../../packages/kinds/semaphores/judge/diagnosis/index.ts";
import { MISTAKES as OF_THREADS } from "../../packages/kinds/threads/judge/diagnosis/index.ts";
import { samplesOf } from "./later-kinds.ts";
import { PLANTED_MISTAKES } from "./planted-mistakes.ts";

const engine = createEngine({ processes: 1 });
afterAll(() => engine.close());

/** The bundled grader with its watches, and with one test in place of all that play something. */
async function graderPlaying(name: string, workload: string, changes = {}) {
  const { files, manifest, judge } = await loadBundledGrader(name);
  const watches = manifest.rubric
    .flatMap(({ tests }) => tests)
    .filter(({ generator }) => judge.watches.includes(generator?.kind));
  const tests = [{ name: "the workload", points: 50, workloads: [workload] }, ...watches];
  const rubric = [{ heading: "All", visibility: "hidden", tests }];
  const cut = { ...manifest, rubric, ...changes };
  return loadGrader({ ...files, "grader.json": JSON.stringify(cut) });
}

async function diagnosesFor(grader, { fileName, bytes }) {
  const request = { grader, fileName, bytes, seed: "a secret", findsCauses: false };
  return diagnosesOf(await engine.grade(request));
}

it.each(PLANTED_MISTAKES)("$id is named, and nothing else is", async (planted) => {
  const grader = await graderPlaying(planted.grader, planted.workload);
  const diagnoses = await diagnosesFor(grader, planted);
  expect(diagnoses.map(({ id }) => id)).toEqual([planted.id]);
  expect(diagnoses[0].replay.workload.length).toBeLessThanOrEqual(100);
});

it("a timer that SetTimer(0) has stopped is not said to have run out", async () => {
  const planted = PLANTED_MISTAKES.find(({ bytes }) => bytes.includes("SetTimer(0)"));
  const [{ evidence }] = await diagnosesFor(await graderPlaying("pa2", planted.workload), planted);
  expect(evidence).toContain("a call of SetTimer with 0 or less stopped it");
});

it("wake-order is named where the grader requires an order", async () => {
  const workload = "wait:0@2 wait:0@3 signal:0@1";
  const grader = await graderPlaying("pa3", workload, { parameters: { requiresOrder: true } });
  const { fileName, bytes } = samplesOf("pa3").find(
    (one) => one.fileName === "list-through-pids.c",
  );
  const lastFirst = bytes.toString().replace("int woken = first[s];", "int woken = last[s];");
  const diagnoses = await diagnosesFor(grader, { fileName, bytes: Buffer.from(lastFirst) });
  expect(diagnoses).toMatchObject([{ id: "wake-order" }]);
});

it.each([
  ["loses-a-waiter", true],
  ["never-blocks", false],
])("whether %s says that the grader is not sure is %s", async (id, isUnsure) => {
  const planted = PLANTED_MISTAKES.find((one) => one.id === id);
  const [{ hint }] = await diagnosesFor(await graderPlaying("pa3", planted.workload), planted);
  expect(hint.includes("is not sure")).toBe(isUnsure);
});

it.each([
  ["pa2", OF_SCHEDULERS],
  ["pa3", OF_SEMAPHORES],
  ["pa4", OF_THREADS],
])("every mistake in the catalogue of %s has a sample", (name, catalogue) => {
  const ofSamples = samplesOf(name).flatMap(({ diagnosis }) => diagnosis);
  const planted = PLANTED_MISTAKES.filter(({ grader }) => grader === name).map(({ id }) => id);
  const covered = [...ofSamples, ...planted, "wake-order"];
  expect(Object.keys(catalogue).filter((id) => !covered.includes(id))).toEqual([]);
});

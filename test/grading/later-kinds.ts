/** The samples of the assignments after the first, and what each wrong one must be told. */
import { readFileSync, readdirSync } from "node:fs";
import { expect } from "vitest";
import { KINDS } from "#kinds";
import { diagnosesOf, type Report } from "#protocol";
import { samplePath } from "../support/samples.ts";

export const LATER_GRADERS = KINDS.slice(1).map(({ grader }) => grader);

export function samplesOf(grader: string) {
  return ["correct", "wrong"].flatMap((verdict) =>
    readdirSync(samplePath(`${grader}/${verdict}`)).map((fileName) => {
      const path = samplePath(`${grader}/${verdict}/${fileName}`);
      const diagnosis = verdict === "correct" ? null : DIAGNOSES[fileName.replace(/\.\w+$/, "")];
      return { fileName, path, bytes: readFileSync(path), diagnosis };
    }),
  );
}

export function expectVerdict({ diagnosis }: { diagnosis: unknown }, report: Report) {
  const planted = [diagnosis ?? []].flat();
  const told = diagnosesOf(report).map(({ id }) => id);
  expect(told.toSorted()).toEqual(planted.toSorted());
  expect(report.score === report.maxScore).toBe(diagnosis === null);
}

/** Each id comes from the mistake that the sample's first line states. A list has one for each of its mistakes. */
const DIAGNOSES: Record<string, string | string[]> = {
  "faults-in-four-policies": [
    "order-by-pid",
    "no-decision-on-fork",
    "unfair-turns",
    "old-share-counted",
  ],
  "harmless-stray-blamed-for-order": ["wrong-order", "stray-index"],
  "list-tail-not-updated": "endless-loop",
  "stride-constant-too-small": "share-not-kept",
  "two-policies-unwritten": ["chooses-nobody", "chooses-nobody"],
  "utilization-never-reset": "earlier-ticks-count",
  "fifo-by-lowest-pid": "order-by-pid",
  "frame-restarts-at-every-request": "restarts-at-every-event",
  "newcomer-starts-at-zero": "newcomer-takes-over",
  "no-decision-on-lifo-fork": "no-decision-on-fork",
  "old-share-counts-against-request": "old-share-counted",
  "passes-overflow": "passes-overflow",
  "split-percent-divides-by-zero": "division-by-zero",
  "timer-interval-of-ten": "timer-interval",
  "admitted-before-there-is-room": "admits-too-early",
  "busy-waits-at-the-gate": "busy-waits",
  "count-is-not-shared": "state-not-shared",
  "counts-outside-the-lock": "race",
  "empty-road-keeps-its-direction": "strands-a-car",
  "one-car-at-a-time": "one-car-at-a-time",
  "position-semaphores-start-at-zero": "lone-car-waits",
  "regshm-after-seminit": "semaphore-ids-overwritten",
  "wake-up-lost-behind-a-car": "race",
  "woken-car-counts-itself-in": "woken-car-overtaken",
  "advances-head-before-reading": "reads-another-slot",
  "blocks-before-queueing": "blocks-before-queueing",
  "mesa-if-not-while": "overtaken",
  "ring-slot-never-cleared": "stale-queue",
  "roomy-queue-never-wraps-100": "index-never-wraps",
  "index-never-wraps": "index-never-wraps",
  "last-waiter-never-woken": "never-wakes",
  "one-queue-for-all": "mixes-up-semaphores",
  "id-search-skips-the-last": "id-search-skips-the-last",
  "id-zero-through-longjmp": "id-zero-through-longjmp",
  "id-runs-past-the-table": "id-search-does-not-wrap",
  "stack-check-exits-in-init": "exits-in-init",
  "yield-returns-nothing": "yield-returns-nothing",
  "yield-target-stays-queued": "yield-target-stays-queued",
  "lone-sched-ends-the-process": "lone-sched",
  "one-stack-for-all": "one-stack-for-all",
  "reused-id-resumes-predecessor": "reused-id-resumes",
  "yielder-jumps-the-queue": "yielder-jumps-the-queue",
};

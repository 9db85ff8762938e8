import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { Slots, SPARE_OPENS_AFTER_MS } from "../src/slots.ts";

beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());

/** Asks for a slot, which appears under `held[name]` once it is given. */
function worker(count) {
  const slots = new Slots(count);
  const held = {};
  async function ask(name, urgency) {
    void slots.take(urgency).then((slot) => (held[name] = slot));
    await vi.advanceTimersByTimeAsync(0);
  }
  async function release(name) {
    held[name].release();
    Reflect.deleteProperty(held, name);
    await vi.advanceTimersByTimeAsync(0);
  }
  return { held, ask, release, running: () => Object.keys(held) };
}

test("a public phase waits for background work for well under two seconds", async () => {
  const { ask, running } = worker(1);
  await ask("hidden", "background");
  await ask("public", "public");
  expect(running()).toEqual(["hidden"]);
  await vi.advanceTimersByTimeAsync(1_000);
  expect(running()).toEqual(["hidden", "public"]);
});

test("a public phase goes before background work that has waited longer", async () => {
  const { ask, release, running } = worker(1);
  await ask("first", "public");
  await ask("regrade", "background");
  await ask("second", "public");
  await release("first");
  expect(running()).toEqual(["second"]);
  await release("second");
  expect(running()).toEqual(["regrade"]);
});

test("background work never takes the spare slot", async () => {
  const { ask, held, running } = worker(2);
  for (const name of ["one", "two", "three"]) await ask(name, "background");
  await vi.advanceTimersByTimeAsync(SPARE_OPENS_AFTER_MS);
  await ask("public", "public");
  await ask("next", "public");
  expect(running()).toEqual(["one", "two", "public"]);

  const alone = worker(1);
  await alone.ask("hidden", "background");
  await vi.advanceTimersByTimeAsync(SPARE_OPENS_AFTER_MS);
  await alone.ask("public", "public");
  expect([held.public, alone.held.public].map((slot) => slot.continueInBackground())).toEqual([
    false,
    false,
  ]);
});

test("a grading that goes on to its hidden phase opens the spare slot too", async () => {
  const { ask, held, running } = worker(1);
  await ask("first", "public");
  expect(held.first.continueInBackground()).toBe(true);
  await ask("second", "public");
  await vi.advanceTimersByTimeAsync(SPARE_OPENS_AFTER_MS);
  expect(running()).toEqual(["first", "second"]);
});

test("a long public phase opens no spare slot, and leaves its own to the next", async () => {
  const { ask, held, running } = worker(1);
  await ask("first", "public");
  await ask("second", "public");
  await vi.advanceTimersByTimeAsync(60_000);
  expect(running()).toEqual(["first"]);
  expect(held.first.continueInBackground()).toBe(false);
});

import fc from "fast-check";
import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { browserStore } from "../../../src/workbench/drafts/browser-store.ts";
import { cipherWith } from "../../../src/workbench/drafts/cipher.ts";
import { Drafts } from "../../../src/workbench/drafts/drafts.ts";
import { Outbox } from "../../../src/workbench/drafts/outbox.ts";
import { openLocalStorageNamespace } from "../../../src/workbench/drafts/local-storage.ts";
import { DraftRefused } from "../../../src/workbench/drafts/store.ts";

beforeEach(() => void vi.useFakeTimers());
afterEach(() => {
  vi.useRealTimers();
  vi.unstubAllGlobals();
});

function newArea() {
  const entries = new Map<string, string>();
  return {
    entries: () => [...entries],
    write: (key, value) => Boolean(entries.set(key, value)),
    remove: (key) => void entries.delete(key),
  };
}

/** One store, and a network that can lose requests or only their answers. */
function newCourse() {
  const store = browserStore(newArea());
  const course = {
    network: "up" as "up" | "down" | "loses answers",
    stored: () => Object.fromEntries(store.read().map(({ name, text }) => [name, text])),
    openTab(browser = newArea()) {
      const drafts = new Drafts(remote, new Outbox(browser), store.read());
      drafts.open();
      return drafts;
    },
  };
  async function over(request) {
    if (course.network === "down") throw new Error("No network");
    const answer = await request();
    if (course.network === "loses answers") throw new Error("No answer");
    return answer;
  }
  const remote = {
    list: () => over(store.list),
    save: (name, text, base) =>
      over(() => {
        if (text === "too long") throw new DraftRefused("It is over the limit.");
        return store.save(name, text, base);
      }),
  };
  return course;
}

const textsOf = (drafts: Drafts) => Object.fromEntries(drafts.getState().texts);

test("a change is in the browser at once, and moves to the store even while typing goes on", async () => {
  const course = newCourse();
  const browser = newArea();
  const tab = course.openTab(browser);
  await tab.save();
  tab.edit("k.ts", "a");
  expect([browser.entries().length, course.stored()]).toEqual([1, {}]);
  await vi.advanceTimersByTimeAsync(1000);
  tab.edit("k.ts", "ab");
  await vi.advanceTimersByTimeAsync(1000);
  expect([browser.entries().length, course.stored()]).toEqual([0, { "k.ts": "ab" }]);
});

test("what is typed on a cut network is sent by itself when that returns", async () => {
  const course = newCourse();
  const tab = course.openTab();
  course.network = "down";
  tab.edit("k.ts", "a");
  await vi.advanceTimersByTimeAsync(20_000);
  expect(tab.getState()).toMatchObject({
    hasUnsent: true,
    isOffline: true,
    wouldLoseChangesOnClose: false,
  });
  course.network = "up";
  await vi.advanceTimersByTimeAsync(20_000);
  expect([tab.getState().hasUnsent, course.stored()]).toEqual([false, { "k.ts": "a" }]);
});

test("a lost answer and a reload make no conflict with one's own text", async () => {
  const course = newCourse();
  const browser = newArea();
  const before = course.openTab(browser);
  course.network = "loses answers";
  before.edit("k.ts", "a");
  await before.save();
  before.edit("k.ts", "ab");
  await before.close();
  course.network = "up";
  const after = course.openTab(browser);
  await after.save();
  expect([after.getState().conflicts, course.stored()]).toEqual([[], { "k.ts": "ab" }]);
  expect(browser.entries()).toEqual([]);
});

test.each([
  ["mine", "second"],
  ["theirs", "first"],
] as const)("two tabs conflict, and choosing %s keeps the %s text", async (winner, kept) => {
  const course = newCourse();
  const first = course.openTab();
  const second = course.openTab();
  await second.save();
  first.edit("k.ts", "first");
  await first.save();
  second.edit("k.ts", "second");
  await second.save();
  expect(second.getState().conflicts).toEqual([{ name: "k.ts", mine: "second", theirs: "first" }]);
  expect(course.stored()).toEqual({ "k.ts": "first" });

  second.resolve("k.ts", winner);
  await second.save();
  await first.refresh();
  expect([textsOf(first), textsOf(second)]).toEqual([{ "k.ts": kept }, { "k.ts": kept }]);
});

test("of two tabs that were closed with no network, both texts come back", async () => {
  const course = newCourse();
  const browser = newArea();
  const tabs = [course.openTab(browser), course.openTab(browser)];
  course.network = "down";
  for (const [index, tab] of tabs.entries()) {
    tab.edit("k.ts", `tab ${index}`);
    await tab.close();
    await vi.advanceTimersByTimeAsync(10);
  }
  course.network = "up";
  await course.openTab(browser).save();
  expect(course.stored()).toEqual({ "k.ts": "tab 1", "k-1.ts": "tab 0" });
});

test("a file that is refused stays in the browser, and holds no other file back", async () => {
  const course = newCourse();
  const tab = course.openTab();
  tab.edit("big.ts", "too long");
  tab.edit("k.ts", "a");
  await tab.save();
  expect(tab.getState().refusals).toEqual([{ name: "big.ts", reason: "It is over the limit." }]);
  expect([textsOf(tab)["big.ts"], course.stored()]).toEqual(["too long", { "k.ts": "a" }]);
});

test("no order of typing, saving, reloading and failing loses a keystroke", async () => {
  const action = fc.tuple(
    fc.constantFrom("type", "type", "save", "refresh", "reload", "up", "down", "loses answers"),
    fc.constantFrom(0, 1),
    fc.boolean(),
  );
  const property = fc.asyncProperty(fc.array(action, { minLength: 20 }), async (actions) => {
    const course = newCourse();
    const browsers = [newArea(), newArea()];
    const tabs = browsers.map((browser) => course.openTab(browser));
    const typed: string[] = [];
    for (const [what, index, waits] of actions) {
      const tab = tabs[index];
      if (what === "type") {
        typed.push(`<${typed.length}>`);
        tab.edit("k.ts", (textsOf(tab)["k.ts"] ?? "") + typed.at(-1));
      } else if (what === "save" || what === "refresh") {
        const requests = tab[what]();
        if (waits) await requests;
      } else if (what === "reload") {
        await tab.close();
        tabs[index] = course.openTab(browsers[index]);
      } else course.network = what;
    }
    course.network = "up";
    for (const tab of tabs) await tab.close();
    const awaitingChoice = tabs.flatMap((tab) => tab.getState().conflicts.map(({ mine }) => mine));
    const kept = [course.stored()["k.ts"], ...awaitingChoice].join("");
    expect(typed.filter((key) => !kept.includes(key))).toEqual([]);
  });
  await fc.assert(property, { seed: 29, numRuns: 300 });
});

test("the browser's storage holds no readable text, and another person's key opens nothing", () => {
  const storage = Object.create({
    setItem: (key, value) => (storage[key] = value),
  });
  vi.stubGlobal("localStorage", storage);
  const areaWith = (digit: string) =>
    openLocalStorageNamespace(["outbox"], cipherWith(digit.repeat(64)));
  areaWith("a").write("k.ts", "my secret kernel");
  expect(Buffer.from(Object.values(storage).join(""), "hex").includes("secret")).toBe(false);
  expect(areaWith("a").entries()).toEqual([["k.ts", "my secret kernel"]]);
  expect(areaWith("b").entries()).toEqual([]);
});

test("a browser that stores nothing is noticed, and the work still outlives a lost session", async () => {
  vi.stubGlobal("localStorage", undefined);
  const course = newCourse();
  course.network = "down";
  const before = course.openTab(openLocalStorageNamespace(["no storage"]));
  before.edit("k.ts", "a");
  await before.close();
  expect(before.getState().wouldLoseChangesOnClose).toBe(true);
  expect(textsOf(course.openTab(openLocalStorageNamespace(["no storage"])))).toEqual({
    "k.ts": "a",
  });
});

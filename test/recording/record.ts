import { afterAll } from "vitest";
import { loadBundledGrader } from "#engine";
import { withRecorder } from "#grading";
import { createSandbox } from "#sandbox";

const WHOLE_RUN = { from: 0, length: 2 ** 40, skip: 0, mostEntries: 20_000 };

/** Starts a sandbox for the tests of one file. */
export function useRecorder() {
  const sandbox = createSandbox({ processes: 1, realm: "isolate" });
  afterAll(() => sandbox.close());

  /** `program` is a file or the words of a workload. Returns the recording and its run. */
  async function record(grader, kernel, program, window = {}) {
    const { judge, terms } = await loadBundledGrader(grader);
    const replay = {
      ...{ judge, terms, kernel, settings: {}, allowBuiltin: true },
      program: typeof program === "string" ? { workload: program } : { file: program },
    };
    const result = await withRecorder(sandbox, replay, (take) => take({ ...WHOLE_RUN, ...window }));
    if (result.status !== "recorded") throw new Error(JSON.stringify(result.errors));
    return result;
  }
  return { sandbox, record };
}

/** Applies each entry's changes to the tables, and calls `visit` with the entry and the memory after it. */
export function playBack({ tables, entries }, visit) {
  const memory = tables.map(({ cells }) => new Map(cells));
  for (const entry of entries) {
    for (const { table, key, after, becomes = after } of entry.changes) {
      if (becomes === null) memory[table].delete(key);
      else memory[table].set(key, becomes);
    }
    visit(entry, memory);
  }
}

/** Returns the value at a path such as ["table", "3", "pid"], from the running function or the statics. */
export function valueAt({ stack, statics }, memory, [name, ...keys]) {
  const scopes = [...stack.map(({ locals }) => locals).reverse(), statics];
  const scope = scopes.find((table) => memory[table]?.has(name));
  return keys.reduce((table, key) => memory[table]?.get(key), memory[scope]?.get(name));
}

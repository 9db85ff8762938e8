import { expect, it } from "vitest";
import { Shrinker, chunkRemovals } from "../../src/explaining/shrink.ts";

/** A test is a word. It fails with the signature that `signatureOf` gives it, unless that is null. */
async function shrink(word, signatureOf, { runs = 100, steps = 100, smallEnough = 0 } = {}) {
  const tried = [];
  const kind = {
    budget: { runs, steps },
    batchSize: 1,
    async attempt(_, words) {
      tried.push(...words);
      return words.map((one) => ({ failure: signatureOf(one) === null ? null : one, steps: 1 }));
    },
    signatureOf,
    sizeOf: (one) => one.length,
    keyOf: (one) => one,
  };
  const smaller = (one) => chunkRemovals([...one]).map((letters) => letters.join(""));
  const result = await new Shrinker(kind, null, word).shrink(word, smaller, smallEnough);
  return { result, tried };
}

const needsX = (word) => (word.includes("x") ? "x" : null);

it.each([
  ["keeps only what the failure needs", "abcxdefg", needsX, {}, "x"],
  [
    "keeps two letters that it needs together",
    "axbcdeyf",
    (word) => (/x.*y/.test(word) ? "xy" : null),
    {},
    "xy",
  ],
  ["does not slip to another mistake", "axb", (word) => needsX(word) ?? "other", {}, "x"],
  ["stops at a size that is small enough", "abcdefgx", needsX, { smallEnough: 4 }, "efgx"],
  ["tries nothing with no runs left", "abcdefgx", needsX, { runs: 0 }, "abcdefgx"],
  ["stops when its last run is spent", "abcdefgx", needsX, { runs: 1 }, "efgx"],
  ["stops when its last step is spent", "abcdefgx", needsX, { steps: 2 }, "gx"],
])("shrinking %s", async (_, word, signatureOf, limits, smallest) => {
  expect((await shrink(word, signatureOf, limits)).result).toBe(smallest);
});

it("shrinking tries no test twice", async () => {
  const { tried } = await shrink("aaaxaaaa", needsX);
  expect(tried).toEqual([...new Set(tried)]);
});

it("chunks are removed from the largest to the smallest", () => {
  const removals = [...chunkRemovals([..."abc"])].map((letters) => letters.join(""));
  expect(removals).toEqual(["c", "a", "bc", "ac", "ab"]);
});

import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { installedPath } from "#installation";
import { sampleText } from "../../../test/support/samples.ts";
import { findSimilar } from "../src/index.ts";
import { expandedTokensOf } from "../src/macros.ts";

const read = (path) => readFileSync(installedPath(path), "utf8");
const [stride, frame, budgets] = ["stride", "hundred-slot-frame", "budgets-idle-spare-time"].map(
  (name) => sampleText(`pa2/correct/${name}.c`),
);
const skeleton = read("graders/pa2/kit/c/mykernel2.c");
const named = (texts, prefix) => texts.map((text, index) => ({ name: `${prefix}${index}`, text }));
const compare = (files, earlier = [], kind = "scheduler") =>
  findSimilar({
    kind,
    files: named(files, "f"),
    pastTermFiles: named(earlier, "e"),
    skeletons: [skeleton],
  });

/** With other names, other comments, another layout, and its functions in reverse order. */
const disguised = stride
  .replace(/\/\*[^]*?\*\//g, "")
  .replace(
    /\b(?!(?:if|else|for|while|do|switch|case|default|break|continue|return|sizeof|struct|static|int|long|void|unsigned|include|define)\b)[a-z]\w*/g,
    "my_$&",
  )
  .split(/(?<=^})/m)
  .reverse()
  .join("\n/* All my own work. */\n")
  .replaceAll(", ", ",\n");

test("a disguised copy comes first, with its passages marked", () => {
  const [first] = compare([frame, stride, budgets, disguised]).pairs;
  expect(first).toMatchObject({ a: "f1", b: "f3" });
  expect(first.similarity).toBeGreaterThan(0.9);
  expect(first.bLines.at(-1)[1]).toBeGreaterThan(stride.split("\n").length);
});

test("names in another alphabet change nothing", () => {
  expect(compare([disguised, disguised.replaceAll("my_", "моё_")]).pairs[0].similarity).toBe(1);
});

test("comments of several lines change nothing", () => {
  const commented = stride.replaceAll(";\n", "; /* if this,\n then that\n */\n");
  expect(compare([stride, commented]).pairs[0].similarity).toBe(1);
});

test("the skeleton, and what most of the class wrote, count for nothing", () => {
  expect(compare([skeleton, `// Mine\n${skeleton}`])).toMatchObject({
    pairs: [],
    leftOut: [{ names: ["f0", "f1"] }],
  });
  const ownEndings = ["+", "-", "*", "/"].map(
    (operator) => `${stride}\nint f () { return 1${` ${operator} 1`.repeat(9)}; }`,
  );
  expect(compare([...ownEndings, frame])).toMatchObject({
    pairs: [],
    note: expect.stringMatching(/widespread copying.*: f0, f1, f2, f3\.$/),
  });
});

test("earlier terms' files are compared with the class, and not with each other", () => {
  const { pairs } = compare([disguised], [frame, frame, stride]);
  expect(pairs[0]).toMatchObject({ a: "f0", b: "e2" });
  expect(pairs.map(({ a }) => a)).not.toContain("e0");
});

test("the context switch has a pair only for the very same text, and says why", () => {
  const files = [stride, disguised, stride.replaceAll("\n", "\r\n")];
  expect(compare(files, [], "context-switch")).toMatchObject({
    pairs: [{ a: "f0", b: "f2", similarity: 1 }],
    note: expect.stringContaining("all alike"),
  });
});

test("twelve identical files are all paired, and so is a near copy of them", () => {
  const near = `${stride}\nint f () { return 1${" + 1".repeat(9)}; }`;
  const { pairs, compared } = compare([...Array(12).fill(stride), near]);
  expect(pairs.filter(({ similarity }) => similarity === 1)).toHaveLength((12 * 11) / 2);
  expect(pairs.filter(({ b }) => b === "f12")).toHaveLength(12);
  expect(pairs[0].aLines).not.toEqual([]);
  expect(compared).toEqual({ files: 13, students: 13 });
});

test("every file of a large identical group is listed, past the limit on other pairs", () => {
  const short = "int f () { return 1 + 2 + 3 + 4 + 5 + 6 + 7; }";
  const { pairs } = compare([...Array(300).fill(short), stride, stride]);
  expect(new Set(pairs.flatMap(({ a, b }) => [a, b])).size).toBe(302);
});

const withWords = (words) =>
  stride.replace(/\b(if|for|return|int)\b/g, (word) => words[word] ?? word);

test.each([
  [
    "keywords",
    "#define WHEN if\n#define LOOP for\n#define GIVE return\n" +
      withWords({ if: "WHEN", for: "LOOP", return: "GIVE" }),
  ],
  ["other macros", "# define A B\n#define B \\\n if\n" + withWords({ if: "A" })],
  ["parameters", "#define WHEN(c) if (c)\n#define SAME(x) x\n" + withWords({ if: "SAME(WHEN)" })],
  ["joined words", "#define JOIN(a, b) a ## b\n" + withWords({ for: "JOIN(f, or)" })],
  [
    "braces",
    "#define BEGIN {\n#define END }\n" + stride.replace(/{/g, " BEGIN ").replace(/}/g, " END "),
  ],
  ["type names", "typedef int whole;\n" + withWords({ int: "whole" })],
])("macros and aliases for %s hide nothing", (_, copy) => {
  expect(compare([stride, copy, frame]).pairs[0]).toMatchObject({
    a: "f0",
    b: "f1",
    similarity: 1,
  });
});

test("nobody is paired with themselves, and two students are paired by their closest files", () => {
  const files = [
    { name: "ana 2", owner: "ana", text: frame },
    { name: "ana 1", owner: "ana", text: stride },
    { name: "ana 0", owner: "ana", text: stride },
    { name: "bo", owner: "bo", text: disguised },
  ];
  const { pairs, compared } = findSimilar({
    kind: "scheduler",
    files,
    pastTermFiles: [],
    skeletons: [skeleton],
  });
  expect(pairs).toMatchObject([{ a: "ana 1", b: "bo" }]);
  expect(compared).toEqual({ files: 4, students: 2 });
});

// At this size, a reader whose time is quadratic does not finish.
const SIZE = 256 * 1024;
const fill = (unit) => unit.repeat(SIZE / unit.length);
const doubling = Array.from({ length: 15 }, (_, n) => `#define M${n} ${`M${n + 1} `.repeat(9)}\n`);

test.each([
  ["blank lines", fill("\n")],
  ["spaces", fill(" ")],
  ["comments", fill("// a\n")],
  ["unclosed comments", fill("/* ")],
  ["one long line", fill("a")],
  ["imports without an end", fill("import a\n")],
  ["calls of a macro without an end", `#define F(x) x\n${fill("F(")}`],
  ["macros that multiply", `${doubling.join("")}M0${fill(" ")}`],
])("a copy is found in spite of 256 KiB of %s", (_, padding) => {
  const { pairs } = compare([stride, `${stride}\n${padding}`]);
  expect(pairs[0].similarity).toBeGreaterThan(0.9);
});

test.each([
  ["F(, , z)", "int z"],
  ["F(x, , z)", "int xz"],
  ["F(x, y, )", "int xy"],
])("## pastes nothing in place of an empty argument: %s", (call, expanded) => {
  const tokens = expandedTokensOf(`#define F(a, b, c) int a##b##c\n${call}`);
  expect(tokens.map(({ text }) => text).join(" ")).toBe(expanded);
});

test("a note of widespread copying does not hide that the list of pairs was cut off", () => {
  const variants = (text, length) =>
    Array.from({ length }, (_, index) => {
      const terms = [...index.toString(2).padStart(9, "0")].map((bit) =>
        bit === "1" ? "+1" : "*1",
      );
      return `${text}\nint f () { return 1${terms.join("")}; }`;
    });
  // The 21 variants of one file make 210 pairs, and the other 22 files are the majority.
  const { note } = compare([...variants(stride, 22), ...variants(frame, 21)]);
  expect(note).toMatch(/only the 200 most alike pairs.*widespread copying/);
});

import { expect, it } from "vitest";
import { readOutline } from "../../src/cause/source/read-outline.ts";

const outlineOf = (...lines) => readOutline({ name: "mycode4.c", text: lines.join("\n") });

it("reads the declaration of a function pointer as a declaration, which no edit may enclose in braces", () => {
  const { blocks } = outlineOf("void run () {", "void (*f)() = table[0].func;", "(*f) (1);", "}");
  expect(blocks[0].statements).toMatchObject([
    { declaredNames: ["f"], slot: null },
    { declaredNames: [], slot: { text: "(*f) (1);" } },
  ]);
});

it("gives a gap the line of a statement beside it, and never that of a blank line or a brace", () => {
  const { blocks } = outlineOf("void run () {", "a++;", "", "", "b++;", "", "}");
  expect(blocks[0].gaps.map(({ line }) => line)).toEqual([2, 5, 5]);
});

it("tells a macro that sizes an array from one that only statements use", () => {
  const { slots } = outlineOf(
    "#define N 9",
    "#define STEP 2",
    "int a[N];",
    "void run () { a[0] += STEP; }",
  );
  expect(slots.slice(0, 2)).toMatchObject([
    { name: "N", role: "constant" },
    { name: "STEP", role: "macro" },
  ]);
});

it("lets an edit change the size of an array in a structure, and a field's first value in a class", () => {
  const inC = outlineOf("static struct { int waiting[MAXPROCS - 1]; } table[9];");
  expect(inC.slots[0]).toMatchObject({ name: "waiting", text: "MAXPROCS - 1", role: "constant" });
  const inClass = readOutline({ name: "k.ts", text: "class Queue { private size = 1; }" });
  expect(inClass.slots).toMatchObject([{ name: "size", text: "1", role: "value" }]);
});

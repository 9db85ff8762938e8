import { existsSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { temporaryFolder } from "../../../../../../test/support/temporary-folder.ts";
import { writeKit } from "../../../../src/commands/student/folder/write-kit.ts";

const kitOf = (files) => ({
  version: 1,
  assignment: "pa1",
  language: "typescript",
  kitVersion: null,
  files,
});

test("a newer kit replaces only what the student has not touched", async () => {
  const folder = temporaryFolder();
  await writeKit(folder, kitOf({ "a.ts": "old", "b.ts": "old", "c.ts": "old" }));
  writeFileSync(join(folder, "a.ts"), "mine");
  writeFileSync(join(folder, "d.ts"), "mine");
  rmSync(join(folder, "c.ts"));

  const newer = kitOf({ "a.ts": "new", "b.ts": "new", "c.ts": "new", "d.ts": "new" });
  expect(await writeKit(folder, newer)).toEqual({
    added: ["c.ts"],
    updated: ["b.ts"],
    kept: [],
    conflicts: [
      { name: "a.ts", copy: "a.ts.new" },
      { name: "d.ts", copy: "d.ts.new" },
    ],
  });
  const texts = Object.keys(newer.files).map((name) => readFileSync(join(folder, name), "utf8"));
  expect(texts).toEqual(["mine", "new", "new", "mine"]);
});

test("a kit of another kind replaces the untouched files too", async () => {
  const folder = temporaryFolder();
  await writeKit(folder, kitOf({ "README.md": "switching" }));
  const scheduler = { ...kitOf({ "README.md": "scheduling" }), kind: "scheduler" };
  expect(await writeKit(folder, scheduler)).toMatchObject({ updated: ["README.md"], kept: [] });
});

test("a corrected file that the student has changed is saved beside theirs, once", async () => {
  const folder = temporaryFolder();
  const read = (name) => readFileSync(join(folder, name), "utf8");
  await writeKit(folder, kitOf({ "a.ts": "first" }));
  writeFileSync(join(folder, "a.ts"), "mine");
  await writeKit(folder, kitOf({ "a.ts": "second" }));
  expect(await writeKit(folder, kitOf({ "a.ts": "second" }))).toMatchObject({
    kept: ["a.ts"],
    conflicts: [],
  });
  await writeKit(folder, kitOf({ "a.ts": "third" }));
  expect(["a.ts", "a.ts.new", "a.ts.new2"].map(read)).toEqual(["mine", "second", "third"]);
});

test("other line ends are no change", async () => {
  const folder = temporaryFolder();
  await writeKit(folder, kitOf({ "a.ts": "one\ntwo\n", "b.ts": "one\ntwo\n" }));
  for (const name of ["a.ts", "b.ts"]) writeFileSync(join(folder, name), "\ufeffone\r\ntwo");
  const changes = await writeKit(folder, kitOf({ "a.ts": "one\ntwo\n", "b.ts": "new\n" }));
  expect(changes).toEqual({ added: [], updated: ["b.ts"], kept: [], conflicts: [] });
});

test("no skeleton is put beside a kernel whose name has other capitals", async () => {
  const folder = temporaryFolder();
  writeFileSync(join(folder, "MyKernel1.TS"), "mine");
  const changes = await writeKit(folder, kitOf({ "mykernel1.ts": "skeleton" }));
  expect(changes.added).toEqual([]);
});

test("a kit cannot write outside its folder", async () => {
  const parent = temporaryFolder();
  const writing = writeKit(join(parent, "pa1"), kitOf({ "a/../../stray.ts": "" }));
  await expect(writing).rejects.toThrow("outside their folder");
  expect(existsSync(join(parent, "stray.ts"))).toBe(false);
});

import { readFileSync } from "node:fs";
import { expect, test } from "vitest";

import { howToInstallClang, CLANG_MISSING_MESSAGE } from "#compiler-c/installed";
import { programImage } from "#compiler/runtime";
import { installedPath } from "#installation";
import { PROGRAM, compileProgram, kind } from "../../../test/support/context-switch.ts";
import { umixHeaders } from "../src/headers/umix.ts";
import { kernelOf, programOf, run } from "./run-c.ts";

const read = (path) => readFileSync(installedPath(path), "utf8");
const kit = (name) => read(`graders/pa1/kit/${name}`);

test("under the skeleton, each exercise makes the same trace as in TypeScript", async () => {
  const kernel = await kernelOf(kit("c/mykernel1.c"));
  for (const name of ["pa1a", "pa1b", "pa1c", "pa1d", "pa1e", "pa1f"]) {
    const { code } = compileProgram({ name, text: kit(`${name}.ts`) });
    const { trace } = run(await programOf(kit(`c/${name}.c`)), { kernel });
    expect(trace, name).toEqual(run(programImage(code, PROGRAM)).trace);
  }
});

test.each(["sys.h", "umix.h"])("%s is the compiler's", (name) => {
  expect(kit(`c/${name}`)).toBe(umixHeaders(kind)[name]);
});

test("every instruction to install clang names the version that we depend on", () => {
  const pinned = JSON.parse(read("package.json")).peerDependencies["@yowasp/clang"];
  const pages = ["graders/pa1/kit-text/README.md", "docs/c.md", "docs/students.md"].map(read);
  for (const text of [CLANG_MISSING_MESSAGE, ...pages]) expect(text).toContain(`clang@${pinned}`);
});

test.each([
  [
    "/home/ada/.local/lib/node_modules/umix-student/dist/a.js",
    "--global --prefix /home/ada/.local`",
  ],
  ["/usr/lib/node_modules/umix-grader/dist/a.js", "--global --prefix /usr`"],
  ["/srv/course/node_modules/umix-grader/dist/a.js", "where you installed umix"],
  ["/home/A B/lib/node_modules/umix-student/dist/a.js", "where you installed umix"],
])("from %s, the advice to install clang has %s", (path, advice) => {
  expect(howToInstallClang(path)).toContain(advice);
});

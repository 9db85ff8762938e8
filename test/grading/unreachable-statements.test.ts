import { describe, expect, test } from "vitest";
import { compileKernel as compileC } from "../../packages/compiler-c/test/run-c.ts";
import { compileKernel } from "../support/context-switch.ts";

const COMPILERS = {
  TypeScript: (body) =>
    compileKernel({
      name: "k.ts",
      text: `let from = 0; export function MySwitchContext(p: number) { ${body} }`,
    }),
  C: (body) =>
    compileC(`#include "sys.h"\nstatic int from; int MySwitchContext(int p) { ${body} }`),
};

describe.each(Object.entries(COMPILERS))("in %s, a warning says", (_, compile) => {
  async function warningAbout(statements: string) {
    const { facts } = await compile(`SaveContext(GetCurProc()); RestoreContext(p); ${statements}`);
    return facts.warnings.find(({ code }) => code === "statement-never-reached");
  }

  test("that an unreachable statement is a return", async () => {
    expect(await warningAbout("return from;")).toMatchObject({
      isReturn: true,
      message: expect.stringContaining("This return statement cannot run"),
    });
  });

  test("that an unreachable assignment is not", async () => {
    expect(await warningAbout("from = p; return from;")).toMatchObject({ isReturn: false });
  });
});

import { expect } from "vitest";
import { generateProgram } from "./generate-program.ts";
import { runSource } from "./run-source.ts";

/** The compiled program must log what V8 logs, both straight through and switching at each `tap`. */
export function expectSameAsV8(seed) {
  const body = generateProgram(seed);
  const expected = new Function("pause", `"use strict";${body}`)(() => undefined);
  for (const pause of ["undefined", "Yield(1)"]) {
    const program = `const pause = () => ${pause};
      export function Main() { Printf("%s", (() => { ${body} })()); }`;
    expect(runSource({ program }).output, `seed ${seed}, pause = ${pause}`).toBe(expected);
  }
}

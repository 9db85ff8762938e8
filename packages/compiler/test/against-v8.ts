import { expect } from "vitest";
import { generateProgram } from "./generate-program.ts";
import { runSource } from "./run-source.ts";

/** The compiled program must log what V8 logs, straight through, switching at each `tap`, and recorded. */
export function expectSameAsV8(seed) {
  const body = generateProgram(seed);
  const expected = new Function("pause", `"use strict";${body}`)(() => undefined);
  for (const pause of ["undefined", "Yield(1)"]) {
    const program = `const pause = () => ${pause};
      export function Main() { Printf("%s", (() => { ${body} })()); }`;
    const plain = runSource({ program });
    expect(plain.output, `seed ${seed}, pause = ${pause}`).toBe(expected);
    if (pause === "undefined") continue;
    const record = { from: 0, length: Infinity, skip: 0, mostEntries: Infinity };
    expect(runSource({ program, record }).output, `seed ${seed}, recorded`).toBe(expected);
  }
}

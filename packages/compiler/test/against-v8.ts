import { expect } from "vitest";
import { generateProgram } from "./generate-program.ts";
import { runSource } from "./run-source.ts";

/**
 * Checks that a random program prints the same when compiled as it does in V8. It runs three times:
 * with no context switches, with a switch at each call of `pause`, and with switches while being
 * recorded.
 */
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

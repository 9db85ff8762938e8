import type { Limits } from "#umix";
import type { Code } from "../guest/jobs.ts";

/** V8 keeps each character of compiled JavaScript as text, as bytecode and as machine code. */
const BYTES_PER_CHARACTER = 16;
const MILLISECONDS_PER_CHARACTER = 0.001;

/**
 * What V8 may take to compile and keep a student's code, which is added to the backstops' limits.
 * It is next to nothing for a usual file. C is compiled before it runs, and outside the heap.
 */
export function costOfCode(code: Code | null): Pick<Limits, "memoryMiB" | "cpuMilliseconds"> {
  const characters = code?.language === "typescript" ? code.module.code.length : 0;
  return {
    memoryMiB: Math.floor((characters * BYTES_PER_CHARACTER) / 2 ** 20),
    cpuMilliseconds: characters * MILLISECONDS_PER_CHARACTER,
  };
}

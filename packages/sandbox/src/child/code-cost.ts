import type { Limits } from "#umix";
import type { Code } from "../guest/jobs.ts";

/** V8 keeps each character of compiled JavaScript as text, as bytecode and as machine code. */
const BYTES_PER_CHARACTER = 16;
const MILLISECONDS_PER_CHARACTER = 0.001;

/**
 * Returns the memory and CPU time that V8 may need to compile and keep a student's code. Both are
 * added to the run's limits on memory and CPU time, and both are tiny for a usual file. C needs no
 * allowance, because its WebAssembly is compiled before the run and is kept outside the heap.
 */
export function costOfCode(code: Code | null): Pick<Limits, "memoryMiB" | "cpuMilliseconds"> {
  const characters = code?.language === "typescript" ? code.module.code.length : 0;
  return {
    memoryMiB: Math.floor((characters * BYTES_PER_CHARACTER) / 2 ** 20),
    cpuMilliseconds: characters * MILLISECONDS_PER_CHARACTER,
  };
}

import type { Machine } from "#umix";
import type { Fault } from "../module.ts";
import { describeBadIndex } from "./objects.ts";

/**
 * Halts the run for a fault. `result` is the word at RESULT_ADDRESS, which is the index in a
 * "bad-index" fault.
 */
export function haltForFault(machine: Machine, fault: Fault, result: number): never {
  switch (fault.kind) {
    case "bad-index":
      return machine.halt("bad-memory-access", describeBadIndex(result, fault.array, fault.length));
    case "division-by-zero":
      return machine.halt("division-by-zero", "Division by zero");
    case "division-overflow":
      return machine.halt("uncaught-exception", "The result of this division overflows");
    case "unreachable":
      return machine.halt(
        "uncaught-exception",
        "This line ran, although the code declares it to be unreachable",
      );
  }
}

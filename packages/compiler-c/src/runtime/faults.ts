import type { Machine } from "#umix";
import type { Fault } from "../module.ts";
import { describeBadIndex } from "./objects.ts";

/**
 * Halts the run for a fault. `operand` is the value that the compiled code stored for the runtime
 * before it reported the fault. For "bad-index", it is the index.
 */
export function haltForFault(machine: Machine, fault: Fault, operand: number): never {
  switch (fault.kind) {
    case "bad-index":
      return machine.halt(
        "bad-memory-access",
        describeBadIndex(operand, fault.array, fault.length),
      );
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

import type { Machine } from "#umix";
import type { Fault } from "../module.ts";
import { describeBadIndex } from "./objects.ts";

/** `result` is what the code left at RESULT_ADDRESS. */
export function haltForFault(machine: Machine, fault: Fault, result: number): never {
  switch (fault.kind) {
    case "bad-index":
      return machine.halt("bad-memory-access", describeBadIndex(result, fault.array, fault.length));
    case "division-by-zero":
      return machine.halt("division-by-zero", "Division by zero");
    case "division-overflow":
      return machine.halt("uncaught-exception", "The result of this division overflows");
    case "unreachable":
      return machine.halt("uncaught-exception", "This place was declared to be unreachable");
  }
}

import { RESULT_ADDRESS } from "../../module.ts";
import type { NUMBER_ROUTINES } from "../../routine-names.ts";
import type { LibraryRoutine, Routines } from "./routine.ts";

/**
 * Wraps a function of up to two doubles as a C function, which stores its result at RESULT_ADDRESS.
 */
function onDoubles(compute: (first: number, second: number) => number): LibraryRoutine {
  return ({ space: { view }, argumentsAddress }) => {
    const argument = (index: number): number => view.getFloat64(argumentsAddress + 8 * index, true);
    view.setFloat64(RESULT_ADDRESS, compute(argument(0), argument(1)), true);
    return undefined;
  };
}

export const NUMBERS: Routines<typeof NUMBER_ROUTINES> = {
  abs: (processor) => Math.abs(processor.argument(0)),
  labs: (processor) => Math.abs(processor.argument(0)),
  rand: (_, { random }) => random.next(),
  srand: (processor, { random }) => void random.seed(processor.argument(0)),
  fabs: onDoubles(Math.abs),
  floor: onDoubles(Math.floor),
  ceil: onDoubles(Math.ceil),
  sqrt: onDoubles(Math.sqrt),
  pow: onDoubles(Math.pow),
  fmod: onDoubles((a, b) => a % b),
};

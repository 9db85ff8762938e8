import { RESULT_ADDRESS } from "../../module.ts";
import type { NUMBER_ROUTINES } from "../../routine-names.ts";
import type { LibraryRoutine, Routines } from "./routine.ts";

/**
 * Wraps a function of up to two doubles as a C function, which stores its result at RESULT_ADDRESS.
 */
function doubleRoutine(compute: (first: number, second: number) => number): LibraryRoutine {
  return ({ space: { view }, argumentsAddress }) => {
    const argument = (index: number): number => view.getFloat64(argumentsAddress + 8 * index, true);
    view.setFloat64(RESULT_ADDRESS, compute(argument(0), argument(1)), true);
    return undefined;
  };
}

export const MATH_FUNCTIONS: Routines<typeof NUMBER_ROUTINES> = {
  abs: (processor) => Math.abs(processor.argument(0)),
  labs: (processor) => Math.abs(processor.argument(0)),
  rand: (_, { random }) => random.next(),
  srand: (processor, { random }) => void random.seed(processor.argument(0)),
  fabs: doubleRoutine(Math.abs),
  floor: doubleRoutine(Math.floor),
  ceil: doubleRoutine(Math.ceil),
  sqrt: doubleRoutine(Math.sqrt),
  pow: doubleRoutine(Math.pow),
  fmod: doubleRoutine((a, b) => a % b),
};

/** Reads the variables of a running module, for reports and measurements. */
import { shorten, type Variable } from "#umix";
import { INSPECT, siteAt, type VariableInfo } from "./compiled-module.ts";
import { UNINITIALISED, describeData } from "./describe.ts";
import type { Frame } from "./frame.ts";
import type { Runtime } from "./runtime.ts";
import { hiddenValuesOf } from "./data-size.ts";

const MAX_VARIABLES_SHOWN = 32;
const MAX_FRAMES_SHOWN = 8;
const MAX_VALUE_LENGTH = 160;

export type LiveVariable = VariableInfo & { value: unknown };

export function variablesOf(frame: Frame | null): LiveVariable[] {
  if (frame === null || frame.info.variables.length === 0) return [];
  const values = frame.body(frame, INSPECT, undefined) as unknown[];
  return frame.info.variables
    .map((variable, index) => ({ ...variable, value: values[index] }))
    .filter(({ value }) => value !== UNINITIALISED);
}

/** Returns the variables that are in scope in the running function and in its callers. */
export function localsOf({ top, module, moduleFrame }: Runtime): LiveVariable[] {
  const frames: Frame[] = [];
  for (let frame = top; frame && frames.length < MAX_FRAMES_SHOWN; frame = frame.parent) {
    if (frame !== moduleFrame) frames.push(frame);
  }
  return frames.flatMap((frame) => {
    const offset = siteAt(module, frame.at)?.offset ?? 0;
    return variablesOf(frame).filter(({ from, to }) => from <= offset && offset <= to);
  });
}

export function describeVariables(
  $: Runtime,
  variables: { name: string; value: unknown }[],
): Variable[] {
  const hasHiddenValues = (object: object): boolean =>
    hiddenValuesOf(object, $.hiddenValueReaders).length > 0;
  return $.inspect(() =>
    variables
      .filter(({ value }) => typeof value !== "function")
      .slice(0, MAX_VARIABLES_SHOWN)
      .map(({ name, value }) => ({
        name,
        value: shorten(describeData(value, hasHiddenValues), MAX_VALUE_LENGTH),
      })),
  );
}

/** Formats printf's output, taking the arguments from C's memory. */
import { formatPrintf, type NextArgument } from "#umix";
import { alignUp } from "../../module.ts";
import type { Caller } from "./caller.ts";
import { SINGLE_BYTE_COST, peekString, readString } from "./text.ts";

/**
 * Where a format's values are: in the arguments that follow the format, or in a va_list that
 * follows it.
 */
export type ArgumentSource = "variadic" | "va_list";

/**
 * Returns the formatted text of the current call, whose format is the argument at `formatIndex`.
 */
export function format(processor: Caller, formatIndex: number, values: ArgumentSource): string {
  const text = formatWith(readString, processor, formatIndex, values);
  processor.charge(text.length * SINGLE_BYTE_COST);
  return text;
}

/**
 * Formats a call of DPrintf. It takes no steps and never halts, so that debug output cannot change
 * a run.
 */
export function formatForDebugging(processor: Caller): string {
  return formatWith(peekString, processor, 0, "variadic");
}

function formatWith(
  read: typeof readString,
  processor: Caller,
  formatIndex: number,
  values: ArgumentSource,
): string {
  const { space, argumentsAddress, argumentBytes } = processor;
  const isList = values === "va_list";
  let address = isList
    ? processor.unsignedArgument(formatIndex + 1)
    : argumentsAddress + 4 * (formatIndex + 1);
  const end = isList
    ? address + space.accessibleBytesAt(address, false)
    : argumentsAddress + argumentBytes;

  // If the call passed too few values, the missing ones are 0.
  const next: NextArgument = (type, precision) => {
    const bytes = type === "int" || type === "long" || type === "string" ? 4 : 8;
    const at = alignUp(address, bytes);
    address = at + bytes;
    const isThere = address <= end;
    if (type === "long long") return isThere ? space.view.getBigInt64(at, true) : 0;
    if (bytes === 8) return isThere ? space.view.getFloat64(at, true) : 0;
    const word = isThere ? space.view.getInt32(at, true) : 0;
    if (type !== "string") return word;
    return word === 0 ? "(null)" : read(processor, word >>> 0, precision);
  };
  const text = withoutLengthModifiers(read(processor, processor.unsignedArgument(formatIndex)));
  return formatPrintf(text, next, processor.host.machine.limits.outputBytes);
}

/**
 * Removes the l, z and t modifiers from a format, because long, size_t and ptrdiff_t are as wide as
 * an int here.
 */
function withoutLengthModifiers(text: string): string {
  return text.replace(/%%|(%[-+ #0']{0,8}[\d*.]{0,24})[lzt](?=[diouxX])/g, (all, head?: string) => {
    return head ?? all;
  });
}

/** Printf's formats, with their arguments taken from C's memory. */
import { formatPrintf, type NextArgument } from "#umix";
import { alignUp } from "../../module.ts";
import type { Processor } from "../processor.ts";
import { SINGLE_BYTE_COST, peekString, readString } from "./text.ts";

/** Where the values are: after the format in this call, or in the va_list that follows it. */
export type Values = "following" | "va_list";

/** Formats the call's argument at `formatIndex`. */
export function format(processor: Processor, formatIndex: number, values: Values): string {
  const text = formatWith(readString, processor, formatIndex, values);
  processor.charge(text.length * SINGLE_BYTE_COST);
  return text;
}

export function formatForDebugging(processor: Processor): string {
  return formatWith(peekString, processor, 0, "following");
}

function formatWith(
  read: typeof readString,
  processor: Processor,
  formatIndex: number,
  values: Values,
): string {
  const { space, argumentsAddress, argumentBytes } = processor;
  const isList = values === "va_list";
  let address = isList
    ? processor.unsignedArgument(formatIndex + 1)
    : argumentsAddress + 4 * (formatIndex + 1);
  const end = isList ? address + space.room(address, false) : argumentsAddress + argumentBytes;

  // A value that the call left out is 0.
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
  const text = withoutLongs(read(processor, processor.unsignedArgument(formatIndex)));
  return formatPrintf(text, next, processor.host.machine.limits.outputBytes);
}

/** A long is as wide as an int here, and so are size_t and ptrdiff_t. */
function withoutLongs(text: string): string {
  return text.replace(/%%|(%[-+ #0']{0,8}[\d*.]{0,24})[lzt](?=[diouxX])/g, (all, head?: string) => {
    return head ?? all;
  });
}

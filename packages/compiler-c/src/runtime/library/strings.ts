import type { STRING_ROUTINES } from "../../routine-names.ts";
import type { Caller } from "./caller.ts";
import { allocate, withUnsignedArguments } from "./memory.ts";
import type { LibraryRoutine, Routines } from "./routine.ts";
import { readString, writeBytes } from "./text.ts";

function compare(processor: Caller, a: number, b: number, maxBytes?: number): number {
  const [left = "", right = ""] = [a, b].map((at) => `${readString(processor, at, maxBytes)}\0`);
  let at = 0;
  while (at < left.length - 1 && left[at] === right[at]) at++;
  return left.charCodeAt(at) - right.charCodeAt(at);
}

function append(processor: Caller, to: number, from: number, maxBytes?: number): number {
  const end = to + readString(processor, to).length;
  writeBytes(processor, end, `${readString(processor, from, maxBytes)}\0`);
  return to;
}

const pointerOrNull = (address: number, index: number): number => (index < 0 ? 0 : address + index);
const character = (code: number): string => String.fromCharCode(code & 0xff);

const toInteger = withUnsignedArguments((processor, address) =>
  Number(/^[ \t-\r]*([-+]?\d+)/.exec(readString(processor, address))?.[1] ?? 0),
);

function classify(pattern: RegExp): LibraryRoutine {
  return (processor) => Number(pattern.test(String.fromCharCode(processor.argument(0))));
}

function shiftCase(pattern: RegExp, distance: number): LibraryRoutine {
  return (processor) => {
    const code = processor.argument(0);
    return pattern.test(String.fromCharCode(code)) ? code + distance : code;
  };
}

export const STRINGS: Routines<typeof STRING_ROUTINES> = {
  strlen: withUnsignedArguments((processor, address) => readString(processor, address).length),
  strcpy: withUnsignedArguments((processor, to, from) => {
    writeBytes(processor, to, `${readString(processor, from)}\0`);
    return to;
  }),
  strncpy: withUnsignedArguments((processor, to, from, bytes) => {
    processor.access(to, bytes, true);
    writeBytes(processor, to, readString(processor, from, bytes).padEnd(bytes, "\0"));
    return to;
  }),
  strcat: withUnsignedArguments((processor, to, from) => append(processor, to, from)),
  strncat: withUnsignedArguments(append),
  strcmp: withUnsignedArguments((processor, a, b) => compare(processor, a, b)),
  strncmp: withUnsignedArguments(compare),
  strdup: withUnsignedArguments((processor, from) => {
    const text = `${readString(processor, from)}\0`;
    const address = allocate(processor, text.length);
    writeBytes(processor, address, text);
    return address;
  }),
  strchr: withUnsignedArguments((processor, address, code) =>
    pointerOrNull(address, `${readString(processor, address)}\0`.indexOf(character(code))),
  ),
  strrchr: withUnsignedArguments((processor, address, code) =>
    pointerOrNull(address, `${readString(processor, address)}\0`.lastIndexOf(character(code))),
  ),
  strstr: withUnsignedArguments((processor, haystack, needle) =>
    pointerOrNull(haystack, readString(processor, haystack).indexOf(readString(processor, needle))),
  ),
  atoi: toInteger,
  atol: toInteger,
  isdigit: classify(/\d/),
  isalpha: classify(/[a-z]/i),
  isalnum: classify(/[a-z\d]/i),
  isspace: classify(/[ \t-\r]/),
  isupper: classify(/[A-Z]/),
  islower: classify(/[a-z]/),
  toupper: shiftCase(/[a-z]/, -32),
  tolower: shiftCase(/[A-Z]/, 32),
};

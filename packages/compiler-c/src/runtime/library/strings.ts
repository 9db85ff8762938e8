import type { STRING_ROUTINES } from "../../routine-names.ts";
import type { Processor } from "../processor.ts";
import { allocate, unsigned } from "./memory.ts";
import type { LibraryRoutine, Routines } from "./routine.ts";
import { readString, writeBytes } from "./text.ts";

function compare(processor: Processor, a: number, b: number, longest?: number): number {
  const [left = "", right = ""] = [a, b].map((at) => `${readString(processor, at, longest)}\0`);
  let at = 0;
  while (at < left.length - 1 && left[at] === right[at]) at++;
  return left.charCodeAt(at) - right.charCodeAt(at);
}

function append(processor: Processor, to: number, from: number, longest?: number): number {
  const end = to + readString(processor, to).length;
  writeBytes(processor, end, `${readString(processor, from, longest)}\0`);
  return to;
}

const pointerOrNull = (address: number, index: number): number => (index < 0 ? 0 : address + index);
const character = (code: number): string => String.fromCharCode(code & 0xff);

const toInteger = unsigned((processor, address) =>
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
  strlen: unsigned((processor, address) => readString(processor, address).length),
  strcpy: unsigned((processor, to, from) => {
    writeBytes(processor, to, `${readString(processor, from)}\0`);
    return to;
  }),
  strncpy: unsigned((processor, to, from, bytes) => {
    processor.access(to, bytes, true);
    writeBytes(processor, to, readString(processor, from, bytes).padEnd(bytes, "\0"));
    return to;
  }),
  strcat: unsigned((processor, to, from) => append(processor, to, from)),
  strncat: unsigned(append),
  strcmp: unsigned((processor, a, b) => compare(processor, a, b)),
  strncmp: unsigned(compare),
  strdup: unsigned((processor, from) => {
    const text = `${readString(processor, from)}\0`;
    const address = allocate(processor, text.length);
    writeBytes(processor, address, text);
    return address;
  }),
  strchr: unsigned((processor, address, code) =>
    pointerOrNull(address, `${readString(processor, address)}\0`.indexOf(character(code))),
  ),
  strrchr: unsigned((processor, address, code) =>
    pointerOrNull(address, `${readString(processor, address)}\0`.lastIndexOf(character(code))),
  ),
  strstr: unsigned((processor, haystack, needle) =>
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

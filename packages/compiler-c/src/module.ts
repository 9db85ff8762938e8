/**
 * A compiled C file, as plain data that can cross into an isolate.
 *
 * No function of the module calls another. Each is `(frame, arguments, site) -> site`: it starts
 * after the given site, or at its top for START, and gives the next site where it needs the
 * runtime: a call, the end of a loop's turn, a fault, or its return. In between it keeps all in its
 * frame. So a position is just a frame and a site, which is what SaveContext records, and a
 * process is just its memory, which is what Fork copies.
 */
import type { Edition, Position } from "#umix";
import type { RoutineName } from "./routine-names.ts";

/** The interim edition has the later one's CONTEXT and rules, but Umix starts new processes. */
export type CEdition = Edition | "interim";

export interface CModule {
  file: string;
  /** Of the headers that it was compiled with. */
  edition: CEdition;
  /** Exports each function under its index, and imports a memory and `checkAccess`. */
  wasm: Uint8Array;
  functions: CFunction[];
  /** What a function pointer can point at, by its distance from CODE_ADDRESS. */
  callees: Callee[];
  sites: Site[];
  /** In order of address. */
  statics: CObject[];
  /** Where the statics that start as zeros begin, and where they end. */
  zerosAddress: number;
  staticsEnd: number;
}

export interface CFunction {
  name: string;
  /** The site of its first line. */
  entry: number;
  frameBytes: number;
  /** In order of their offset in the frame. The arguments of its calls come first. */
  locals: CObject[];
}

/** One of the module's functions, or one of ours. */
export type Callee = number | RoutineName;

/** A piece of memory that code may touch. There is a gap after each, which it may not. */
export interface CObject {
  /** For a local, from the start of its frame. */
  address: number;
  bytes: number;
  isConstant: boolean;
  /** Null for what has no name in the source, such as a string literal. */
  variable: CVariable | null;
}

export interface CVariable {
  name: string;
  line: number;
  shape: Shape;
}

/** Enough of a type to show a value of it. */
export type Shape =
  | { kind: "signed" | "unsigned" | "float" | "pointer" | "context" | "other"; bytes: number }
  | { kind: "array"; bytes: number; length: number; element: Shape }
  | { kind: "struct"; bytes: number; fields: { name: string; offset: number; shape: Shape }[] };

export type SiteAction =
  /** With no callee, the function pointer is at RESULT_ADDRESS. */
  | { kind: "call"; callee: Callee | null; argumentBytes: number }
  | { kind: "return"; hasValue: boolean }
  | { kind: "entry" | "loop" }
  /** Passed to the imported `checkAccess(site, address, bytes, writes)`, which halts if need be. */
  | { kind: "access" }
  | Fault;

export type Fault =
  /** The index is at RESULT_ADDRESS. */
  | { kind: "bad-index"; array: string | null; length: number }
  | { kind: "division-by-zero" | "division-overflow" | "unreachable" };

export type Site = SiteAction & { position: Position | null };

export const START = -1;

/** Addresses below this are null, or a member of what null points at. */
export const STATICS_ADDRESS = 4096;
/** The register for results. Only the compiler's own code can reach it. */
export const RESULT_ADDRESS = 16;
/** Function pointers count up from here, far above any memory. */
export const CODE_ADDRESS = 0x7f00_0000;

export function alignUp(address: number, alignment: number): number {
  return Math.ceil(address / alignment) * alignment;
}

/** Wide enough that the element after an array's last lies in it, unless elements are huge. */
export function gapAfter(bytes: number): number {
  return Math.min(Math.max(bytes, 8), 256);
}

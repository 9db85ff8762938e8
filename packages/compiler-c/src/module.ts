/**
 * A compiled C file, as plain data that can cross into an isolate.
 *
 * Each function is `(frame, arguments, site) -> site`: it starts after the given site, or at its top
 * for START, and gives the next site where it needs the runtime: a call, a loop that has run out of
 * fuel, an access to shared memory, or a fault. For its return, it gives `~site`, which is negative.
 * In between it keeps all in its frame. So a context is just a frame and a site, and a process is
 * just its memory, which is what Fork copies.
 *
 * Most calls never reach the runtime, since lowering/shortcuts.ts makes them directly. The site
 * that a function gives may therefore be that of a function which it has called.
 */
import type { Position } from "#umix";

export interface CModule {
  file: string;
  /** Of the headers that it was compiled with. */
  edition: string | null;
  /** The file's own, then its library's. Each exports its functions under their indexes. */
  wasm: Uint8Array[];
  /** The solution that a program was linked with. Its functions, sites and statics come first. */
  library: { file: string; functions: number } | null;
  /** How many of the first sites are a solution's. */
  solutionSites: number;
  forgivesStrayIndexes: boolean;
  isRecorded: boolean;
  /** The lines that a run can note. Only a solution with hooks has any. */
  statementLines: number[];
  /** The index of each one's function, by name. */
  entryPoints: Partial<Record<string, number>>;
  functions: CFunction[];
  /** What a function pointer can point at, by its distance from CODE_ADDRESS. */
  callees: Callee[];
  sites: Site[];
  /** In order of address. */
  statics: CObject[];
  /** The last of them, which has no name: for a stray access, or for what Umix lends to a call. */
  scratch: CObject;
  /** Where the statics that start as zeros begin, and where they end. */
  zerosAddress: number;
  staticsEnd: number;
}

export interface CFunction {
  name: string;
  /** The site of its first line. */
  entry: number;
  frameBytes: number;
  parameters: number;
  /** In order of their offset in the frame. The arguments of its calls come first. */
  locals: CObject[];
  /**
   * For each site at which it can be suspended, the parts of its frame that may still be read. Only
   * a program that can be preempted has it.
   */
  liveAt?: Record<number, Extent[]>;
}

export type Extent = Pick<CObject, "address" | "bytes">;

/** One of the module's functions, or one of ours. */
export type Callee = number | string;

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
  /** Only in a module that was compiled for recording. It may lead back to itself through a pointer. */
  wholeShape?: Shape;
}

/** Enough of a type to show a value of it. */
export type Shape =
  /** A bit-field has `bits`. */
  | { kind: "signed" | "unsigned"; bytes: number; bits?: { shift: number; width: number } }
  | { kind: "float" | "other"; bytes: number }
  | { kind: "pointer"; bytes: number; target?: Shape }
  /** A type from our headers, of which only the int at `offset` means anything to a student. */
  | { kind: "opaque"; bytes: number; member: string; offset: number }
  | { kind: "array"; bytes: number; length: number; element: Shape }
  | { kind: "struct"; bytes: number; fields: Field[] };

export interface Field {
  name: string;
  offset: number;
  shape: Shape;
}

export type SiteAction =
  /** With no callee, the function pointer is at RESULT_ADDRESS. With a counter, it has a shortcut. */
  | { kind: "call"; callee: Callee | null; argumentBytes: number; counter: number | null }
  | { kind: "return"; hasValue: boolean }
  | { kind: "entry" }
  /** With a counter, the loop counts its own steps there, from COUNTERS_ADDRESS on. */
  | { kind: "loop"; counter: number | null }
  /** The address is at ACCESS_ADDRESS. */
  | { kind: "shared"; isWrite: boolean; bytes: number }
  /** Passed to the imported `checkAccess(site, address, bytes, writes)`, which gives the address to use. */
  | { kind: "access" }
  | Fault;

export type Fault =
  /** The index is at RESULT_ADDRESS. */
  | { kind: "bad-index"; array: string | null; length: number }
  | { kind: "division-by-zero" | "division-overflow" | "unreachable" };

export type Site = SiteAction & { position: Position | null };

export const START = -1;

/** What recorded code tells the runtime of. */
export const HOOKS = { statement: 0, read: 1, willWrite: 2, wrote: 3, lineRun: 4 } as const;

/** Addresses below this are null, or a member of what null points at. */
export const STATICS_ADDRESS = 4096;
// These are registers, which only the compiler's own code can reach.
export const RESULT_ADDRESS = 16;
/** How many steps the code may take before it must go to the runtime. */
export const FUEL_ADDRESS = 32;
/** The shared region's address, and then its size. */
export const REGION_ADDRESS = 36;
export const ACCESS_ADDRESS = 44;
/** A bit for each hook at which recorded code is to call the imported `probe(hook, line, address, bytes)`. */
export const RECORDING_ADDRESS = 48;
/** How many direct calls are under way, and how many may be. */
export const DIRECT_DEPTH_ADDRESS = 52;
export const MOST_DIRECT_DEPTH_ADDRESS = 56;
/** The address up to which a direct call may put its frame. */
export const HIGH_WATER_ADDRESS = 60;
/** The sites of the direct calls that are under way, the outermost first. */
export const DIRECT_CALLS_ADDRESS = 64;
export const MOST_DIRECT_DEPTH = 32;
/** A copy of the machine's registers. */
export const REGISTERS_ADDRESS = DIRECT_CALLS_ADDRESS + 4 * MOST_DIRECT_DEPTH;
/** The address and the size of a static in each slot. Sites share the slots, by their low bits. */
export const CHECKED_STATICS_ADDRESS = 256;
export const CHECKED_STATICS_SLOTS = 32;
/** The steps taken at each site that has a counter. */
export const COUNTERS_ADDRESS = CHECKED_STATICS_ADDRESS + 8 * CHECKED_STATICS_SLOTS;
export const MOST_COUNTERS = (STATICS_ADDRESS - COUNTERS_ADDRESS) / 4;
/** Function pointers count up from here, far above any memory. */
export const CODE_ADDRESS = 0x7f00_0000;

export function alignUp(address: number, alignment: number): number {
  return Math.ceil(address / alignment) * alignment;
}

/** Wide enough that the element after an array's last lies in it, unless elements are huge. */
export function gapAfter(bytes: number): number {
  return Math.min(Math.max(bytes, 8), 256);
}

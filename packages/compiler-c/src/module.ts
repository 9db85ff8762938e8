/**
 * A compiled C file. It is plain data, so it can be copied into an isolate.
 *
 * A site is a numbered place in the code. Each compiled function has the type `(frame, arguments,
 * site) -> site`. It starts just after the given site, or at its top if the site is START. It runs
 * until it needs the runtime, and returns the site that says why: a call, a loop that has run out
 * of fuel (the steps that it may take), an access to shared memory, or a fault. When the C function
 * returns, the result is `~site`, which is negative.
 *
 * A function keeps all its state in its frame. So a saved context is just a frame and a site, and
 * Fork only has to copy a process's memory.
 *
 * Most calls never reach the runtime, because lowering/shortcuts.ts makes them directly in
 * WebAssembly. So the site that a function returns may belong to a function that it has called.
 */
import type { Position } from "#umix";

export interface CModule {
  file: string;
  /** Which version (edition) of the assignment's C headers the file was compiled with. */
  edition: string | null;
  /**
   * The file's own WebAssembly module, followed by the module of `library` (below) unless that is
   * null. Each module exports its functions under their indexes.
   */
  wasm: Uint8Array[];
  /**
   * The student's solution that this program was linked with, like a library. `functions` is how
   * many functions it has. The solution's functions, sites and statics come first in the lists
   * below.
   */
  library: { file: string; functions: number } | null;
  /** The sites with an index below this number belong to the student's solution. */
  solutionSiteCount: number;
  /**
   * Whether an out-of-bounds array access in the solution is redirected to `scratch` instead of
   * halting the run.
   */
  toleratesOutOfBoundsIndexes: boolean;
  /**
   * Whether the code was compiled for recording, so that it reports its statements, reads and
   * writes to the runtime.
   */
  isRecorded: boolean;
  /**
   * The source lines that report when they run, for line coverage. It is empty unless this is a
   * solution compiled for recording.
   */
  statementLines: number[];
  /** For each entry point's name, the index of its function. */
  entryPoints: Partial<Record<string, number>>;
  functions: CFunction[];
  /**
   * The possible targets of function pointers. A pointer's value is CODE_ADDRESS plus an index in
   * this list.
   */
  callees: Callee[];
  sites: Site[];
  /** The static objects, in order of address. */
  statics: CObject[];
  /**
   * The last static, which has no name. If `toleratesOutOfBoundsIndexes` is true, accesses outside
   * an array are diverted to it. It also holds data that Umix passes to an entry point by pointer.
   */
  scratch: CObject;
  /** The statics that start as zeros lie from `zerosAddress` up to `staticsEnd`. */
  zerosAddress: number;
  staticsEnd: number;
}

export interface CFunction {
  name: string;
  /** The site of the function's first line. */
  entry: number;
  frameBytes: number;
  parameterCount: number;
  /**
   * The objects in the frame, in order of their offset. The first is the space for the arguments of
   * the calls that the function makes.
   */
  locals: CObject[];
  /**
   * For each site at which the function can be suspended, the parts of its frame that may still be
   * read afterwards. Only a program that can be preempted has this.
   */
  liveAt?: Record<number, Extent[]>;
}

export type Extent = Pick<CObject, "address" | "bytes">;

/**
 * The index of one of the module's functions, or the name of a routine, which is a C library
 * function or a Umix function that the runtime implements.
 */
export type Callee = number | string;

/**
 * A piece of memory that the code may access. Each is followed by a gap, in which any access is a
 * fault.
 */
export interface CObject {
  /** For a local, the address is relative to the start of its frame. */
  address: number;
  bytes: number;
  isConstant: boolean;
  /** The variable is null for an object with no name in the source, such as a string literal. */
  variable: CVariable | null;
}

export interface CVariable {
  name: string;
  line: number;
  shape: TypeShape;
  /**
   * The full type, including what pointers point at, so it may be cyclic. Only a module that was
   * compiled for recording has it.
   */
  wholeShape?: TypeShape;
}

/** A shape describes a C type well enough to show a value of that type. */
export type TypeShape =
  /** An integer. Only a bit-field has `bits`. */
  | { kind: "signed" | "unsigned"; bytes: number; bits?: { shift: number; width: number } }
  | { kind: "float" | "other"; bytes: number }
  | { kind: "pointer"; bytes: number; target?: TypeShape }
  /**
   * A type from our headers, such as jmp_buf. Only the int at `offset` is shown, under the name
   * `member`.
   */
  | { kind: "opaque"; bytes: number; member: string; offset: number }
  | { kind: "array"; bytes: number; length: number; element: TypeShape }
  | { kind: "struct"; bytes: number; fields: Field[] };

export interface Field {
  name: string;
  offset: number;
  shape: TypeShape;
}

export type SiteAction =
  /**
   * A call. If `callee` is null, the function pointer is at RESULT_ADDRESS. If `counter` is set,
   * the call has a shortcut (see lowering/shortcuts.ts), which counts its steps in that counter.
   */
  | { kind: "call"; callee: Callee | null; argumentBytes: number; counter: number | null }
  | { kind: "return"; hasValue: boolean }
  | { kind: "entry" }
  /**
   * An iteration of a loop. If `counter` is set, the loop counts its own steps in that counter (see
   * COUNTERS_ADDRESS).
   */
  | { kind: "loop"; counter: number | null }
  /** An access to the shared region. The address that is accessed is stored at ACCESS_ADDRESS. */
  | { kind: "shared"; isWrite: boolean; bytes: number }
  /**
   * An access through a pointer. The code passes this site to the import
   * `checkAccess(site, address, bytes, writes)`, which returns the address to use.
   */
  | { kind: "access" }
  | Fault;

export type Fault =
  /** An index outside an array. The code has stored the index at RESULT_ADDRESS. */
  | { kind: "bad-index"; array: string | null; length: number }
  | { kind: "division-by-zero" | "division-overflow" | "unreachable" };

export type Site = SiteAction & { position: Position | null };

export const START = -1;

/**
 * The events that code compiled for recording reports to the runtime. `lineRun` is for line
 * coverage.
 */
export const HOOKS = { statement: 0, read: 1, willWrite: 2, wrote: 3, lineRun: 4 } as const;

/**
 * The statics begin here. A C access below this address is treated as an access through a null
 * pointer.
 */
export const STATICS_ADDRESS = 4096;
// The addresses below STATICS_ADDRESS hold the words through which compiled code and the runtime
// communicate. A student's pointer cannot reach them.
/**
 * This word passes one value to or from the runtime: a return value, the target of an indirect
 * call, or an out-of-bounds index.
 */
export const RESULT_ADDRESS = 16;
/** How many steps the code may take before it must go to the runtime. */
export const FUEL_ADDRESS = 32;
/** The address of the shared region is stored here, and its size in the next word. */
export const REGION_ADDRESS = 36;
export const ACCESS_ADDRESS = 44;
/**
 * This word has one bit for each of HOOKS. While a bit is set, that hook calls the import
 * `probe(hook, line, address, bytes)`.
 */
export const RECORDING_ADDRESS = 48;
/**
 * These two words hold the number of direct calls in progress, and the maximum number. A direct
 * call is one that is made inside WebAssembly, without the runtime.
 */
export const DIRECT_DEPTH_ADDRESS = 52;
export const MAX_DIRECT_CALL_DEPTH_ADDRESS = 56;
/**
 * Holds the highest address that the stack has reached. A direct call's frame must lie below it.
 */
export const HIGH_WATER_ADDRESS = 60;
/** The sites of the direct calls in progress, the outermost first. */
export const DIRECT_CALLS_ADDRESS = 64;
export const MAX_DIRECT_CALL_DEPTH = 32;
/** A copy of `Machine.registers`: the values that Umix's simple getters and setters use. */
export const REGISTERS_ADDRESS = DIRECT_CALLS_ADDRESS + 4 * MAX_DIRECT_CALL_DEPTH;
/**
 * A cache for pointer checks. Each slot holds the address and size of a writable static. The low
 * bits of a site select its slot.
 */
export const CHECKED_STATICS_ADDRESS = 256;
export const CHECKED_STATICS_SLOTS = 32;
/** An array of counters. Each holds the number of steps taken at one site. */
export const COUNTERS_ADDRESS = CHECKED_STATICS_ADDRESS + 8 * CHECKED_STATICS_SLOTS;
export const MAX_COUNTERS = (STATICS_ADDRESS - COUNTERS_ADDRESS) / 4;
/** Function pointers count up from here, far above any memory. */
export const CODE_ADDRESS = 0x7f00_0000;

export function alignUp(address: number, alignment: number): number {
  return Math.ceil(address / alignment) * alignment;
}

/**
 * Returns the size of the gap after an object. Unless the elements are huge, the element just past
 * an array's end lies in the gap.
 */
export function gapAfter(bytes: number): number {
  return Math.min(Math.max(bytes, 8), 256);
}

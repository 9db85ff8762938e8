/** Runs clang, which is itself WebAssembly, within limits. No run sees anything of another. */
import { readFileSync } from "node:fs";
import { pastLimit } from "../rejection.ts";
import { Instance, Module, PAGE_BYTES, RuntimeError } from "../webassembly.ts";
import type { WasmMemory, WasmModule } from "../webassembly.ts";
import { TOOLCHAIN_MISSING, findLlvm } from "./installation.ts";
import { OutputTooLarge } from "./output.ts";
import { type Invocation, ProcessExit, Wasi } from "./wasi.ts";

const MEMORY_MIB = 192;
const FULL_MIB = 48;
const OUTPUT_MIB = 16;

export interface ClangResult {
  succeeded: boolean;
  output: Buffer;
  messages: string;
}

/** The package's own wrapper is left aside: it sets no limits, and unpacks 30 MB of headers. */
function loadLlvm(): WasmModule {
  const path = findLlvm();
  if (path === null) throw new Error(TOOLCHAIN_MISSING);
  const bytes = readFileSync(path);
  capMemory(bytes, (MEMORY_MIB << 20) / PAGE_BYTES);
  return new Module(bytes);
}

/** Rewrites the maximum in the module's memory section, keeping the width of its encoding. */
function capMemory(bytes: Buffer, pages: number): void {
  const MEMORY_SECTION = 5;
  let at = 8;
  const readNumber = (): number => {
    const byte = bytes.readUInt8(at++);
    return byte < 0x80 ? byte : byte - 0x80 + 0x80 * readNumber();
  };
  while (readNumber() !== MEMORY_SECTION) {
    const size = readNumber();
    at += size;
  }
  const [, count, hasMaximum] = [readNumber(), readNumber(), readNumber(), readNumber()];
  const start = at;
  readNumber();
  if (count !== 1 || hasMaximum !== 1 || at - start !== 3) throw new Error(TOOLCHAIN_MISSING);
  bytes.set([(pages & 0x7f) | 0x80, ((pages >> 7) & 0x7f) | 0x80, pages >> 14], start);
}

/**
 * An instance of clang. Making one takes as long as compiling a kernel, so it is used again, with
 * its memory put back as it was at the start. Its only other state is the stack pointer, which is
 * back in place if `_start` has returned.
 */
class Clang {
  static #llvm: WasmModule | undefined;
  static #initialMemory: Uint8Array | undefined;

  readonly #start: () => void;
  readonly #memory: WasmMemory;
  readonly #image: Uint8Array;
  #wasi: Wasi | null = null;
  canRunAgain = false;

  constructor() {
    const llvm = (Clang.#llvm ??= loadLlvm());
    const calls = Module.imports(llvm).map(
      ({ name }) => [name, (...args: never[]) => this.#wasi?.call(name)(...args)] as const,
    );
    const { exports } = new Instance(llvm, { wasi_snapshot_preview1: Object.fromEntries(calls) });
    this.#start = exports["_start"] as () => void;
    this.#memory = exports["memory"] as WasmMemory;
    this.#image = Clang.#initialMemory ??= new Uint8Array(this.#memory.buffer.slice(0));
  }

  /** Memory cannot shrink, and each run asks for new pages, so an instance fills up. */
  get isFull(): boolean {
    return this.#memory.buffer.byteLength > FULL_MIB << 20;
  }

  /** A crash is returned, not thrown. */
  run(invocation: Invocation): ClangResult | Error {
    const { stdout, stderr } = (this.#wasi = new Wasi(invocation, () => this.#memory.buffer));
    const firstNewByte = this.#memory.buffer.byteLength;
    let succeeded = true;
    this.canRunAgain = false;
    try {
      this.#start();
      new Uint8Array(this.#memory.buffer).fill(0, firstNewByte).set(this.#image);
      this.canRunAgain = !this.isFull;
    } catch (thrown) {
      if (!(thrown instanceof ProcessExit)) return explainCrash(thrown, stderr.bytes.toString());
      succeeded = thrown.status === 0;
    }
    return { succeeded, output: stdout.bytes, messages: stderr.bytes.toString() };
  }
}

let clang: Clang | undefined;

export function runClang(
  args: readonly string[],
  input: string,
  files: ReadonlyMap<string, string> = new Map(),
): ClangResult {
  const invocation = { args: ["clang", ...args], input, files, outputBytes: OUTPUT_MIB << 20 };
  const used = clang?.canRunAgain ? clang : null;
  let result = (clang = used ?? new Clang()).run(invocation);
  // A used instance has less memory left, which must not decide whether a file compiles.
  if (used?.isFull && (result instanceof Error || !result.succeeded)) {
    result = (clang = new Clang()).run(invocation);
  }
  if (result instanceof Error) throw result;
  return result;
}

function explainCrash(thrown: unknown, messages: string): Error {
  if (thrown instanceof OutputTooLarge) {
    return pastLimit(`This file compiles to more than ${OUTPUT_MIB} MiB.`);
  }
  if (/out of memory|bad_alloc|allocation failed/i.test(messages)) {
    return pastLimit(`Compiling this file takes more than ${MEMORY_MIB} MiB of memory.`);
  }
  // clang has two stacks: the engine's, and one at the bottom of its memory.
  const { name, message } = thrown as Error;
  if (name === "RangeError" || (thrown instanceof RuntimeError && /out of bounds/.test(message))) {
    return pastLimit("This file is nested too deeply to compile.");
  }
  return new Error(`clang crashed: ${message}\n${messages.slice(-2000)}`, { cause: thrown });
}

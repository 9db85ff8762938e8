/**
 * Runs clang, which is itself a WebAssembly program, with limits on its memory and output. No state
 * passes from one run to the next.
 */
import { fromUtf8 } from "../bytes.ts";
import { sourceLimitError } from "../rejection.ts";
import { Instance, Module, PAGE_BYTES, RuntimeError } from "../webassembly.ts";
import type { WasmMemory, WasmModule } from "../webassembly.ts";
import { OutputTooLarge } from "./output.ts";
import { type Invocation, ProcessExit, Wasi } from "./wasi.ts";

const MEMORY_MIB = 192;
/** An instance whose memory has grown past this size is not reused. */
const MAX_MIB_FOR_REUSE = 48;
const OUTPUT_MIB = 16;

const WRONG_CLANG =
  "The npm package @yowasp/clang is damaged, or is not the version that Umix needs. Reinstall that package.";

export interface ClangResult {
  succeeded: boolean;
  output: Uint8Array;
  messages: string;
}

/** clang's compiled module, and the initial contents of an instance's memory. */
interface Llvm {
  module: WasmModule;
  initialMemory?: Uint8Array;
}

/**
 * Limits clang's memory by patching the maximum in its binary's memory section. The new number is
 * encoded in as many bytes as the old.
 */
function capMemory(bytes: Uint8Array, pages: number): void {
  const MEMORY_SECTION = 5;
  // The sections start after the 8 bytes of the magic number and the version.
  let at = 8;
  const readLeb128 = (): number => {
    const byte = bytes[at++];
    if (byte === undefined) throw new Error(WRONG_CLANG);
    return byte < 0x80 ? byte : byte - 0x80 + 0x80 * readLeb128();
  };
  while (readLeb128() !== MEMORY_SECTION) {
    const size = readLeb128();
    at += size;
  }
  readLeb128(); // The section's size.
  const count = readLeb128();
  const hasMaximum = readLeb128();
  readLeb128(); // The initial number of pages.
  const start = at;
  readLeb128();
  if (count !== 1 || hasMaximum !== 1 || at - start !== 3) throw new Error(WRONG_CLANG);
  bytes.set([(pages & 0x7f) | 0x80, ((pages >> 7) & 0x7f) | 0x80, pages >> 14], start);
}

/**
 * An instance of clang. Creating one takes as long as compiling a kernel, so an instance is reused,
 * with its memory reset after each run. Apart from the memory, its only state is the stack pointer,
 * which is back at its initial value if `_start` has returned.
 */
class ClangInstance {
  readonly #start: () => void;
  readonly #memory: WasmMemory;
  readonly #initialMemory: Uint8Array;
  #wasi: Wasi | null = null;
  canRunAgain = false;

  constructor(llvm: Llvm) {
    const calls = Module.imports(llvm.module).map(
      ({ name }) => [name, (...args: never[]) => this.#wasi?.functionNamed(name)(...args)] as const,
    );
    const { exports } = new Instance(llvm.module, {
      wasi_snapshot_preview1: Object.fromEntries(calls),
    });
    this.#start = exports["_start"] as () => void;
    this.#memory = exports["memory"] as WasmMemory;
    llvm.initialMemory ??= new Uint8Array(this.#memory.buffer.slice(0));
    this.#initialMemory = llvm.initialMemory;
  }

  /**
   * Whether the instance has grown too large to reuse. WebAssembly memory cannot shrink, and every
   * run allocates new pages.
   */
  get isTooLargeToReuse(): boolean {
    return this.#memory.buffer.byteLength > MAX_MIB_FOR_REUSE << 20;
  }

  /** Runs clang once. If it crashes, the error is returned and not thrown. */
  run(invocation: Invocation): ClangResult | Error {
    this.#wasi = new Wasi(invocation, () => this.#memory.buffer);
    const { stdout, stderr } = this.#wasi;
    const firstNewByte = this.#memory.buffer.byteLength;
    let succeeded = true;
    this.canRunAgain = false;
    try {
      this.#start();
      new Uint8Array(this.#memory.buffer).fill(0, firstNewByte).set(this.#initialMemory);
      this.canRunAgain = !this.isTooLargeToReuse;
    } catch (thrown) {
      if (!(thrown instanceof ProcessExit)) return explainCrash(thrown, fromUtf8(stderr.bytes));
      succeeded = thrown.status === 0;
    }
    return { succeeded, output: stdout.bytes, messages: fromUtf8(stderr.bytes) };
  }
}

export class Clang {
  readonly #load: () => Uint8Array;
  #llvm: Llvm | undefined;
  #instance: ClangInstance | undefined;

  /**
   * `load` is called when clang is first needed. It returns the bytes of llvm.core.wasm, which this
   * class then modifies. The npm package's own wrapper is not used, because it sets no limits and
   * unpacks 30 MB of headers.
   */
  constructor(load: () => Uint8Array) {
    this.#load = load;
  }

  run(
    args: readonly string[],
    input: string,
    files: ReadonlyMap<string, string> = new Map(),
  ): ClangResult {
    const invocation: Invocation = {
      args: ["clang", ...args],
      input,
      files,
      maxOutputBytes: OUTPUT_MIB << 20,
    };
    const reusedInstance = this.#instance?.canRunAgain ? this.#instance : null;
    let result = (reusedInstance ?? this.#newInstance()).run(invocation);
    // A reused instance has less memory left, which must not decide whether a file compiles. So if
    // the run failed in a reused instance whose memory has grown large, it is retried in a new
    // instance.
    if (reusedInstance?.isTooLargeToReuse && (result instanceof Error || !result.succeeded)) {
      result = this.#newInstance().run(invocation);
    }
    if (result instanceof Error) throw result;
    return result;
  }

  #newInstance(): ClangInstance {
    if (this.#llvm === undefined) {
      const bytes = this.#load();
      capMemory(bytes, (MEMORY_MIB << 20) / PAGE_BYTES);
      this.#llvm = { module: new Module(bytes) };
    }
    this.#instance = new ClangInstance(this.#llvm);
    return this.#instance;
  }
}

function explainCrash(thrown: unknown, messages: string): Error {
  if (thrown instanceof OutputTooLarge) {
    return sourceLimitError(`This file compiles to more than ${OUTPUT_MIB} MiB.`);
  }
  if (/out of memory|bad_alloc|allocation failed/i.test(messages)) {
    return sourceLimitError(`Compiling this file takes more than ${MEMORY_MIB} MiB of memory.`);
  }
  // Either of clang's two stacks can overflow. An overflow of the JavaScript engine's call stack
  // throws a RangeError. An overflow of the stack at the bottom of clang's memory causes an access
  // out of bounds.
  const { name, message } = thrown as Error;
  if (name === "RangeError" || (thrown instanceof RuntimeError && /out of bounds/.test(message))) {
    return sourceLimitError("This file is nested too deeply to compile.");
  }
  return new Error(`clang crashed: ${message}\n${messages.slice(-2000)}`, { cause: thrown });
}

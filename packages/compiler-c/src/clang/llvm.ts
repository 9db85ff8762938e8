/** Runs clang, which is itself WebAssembly, within limits. No two runs share anything. */
import { readFileSync } from "node:fs";
import { runInNewContext } from "node:vm";
import { pastLimit } from "../rejection.ts";
import { Instance, Module, PAGE_BYTES, RuntimeError } from "../webassembly.ts";
import type { WasmMemory, WasmModule } from "../webassembly.ts";
import { TOOLCHAIN_MISSING, findLlvm } from "./installation.ts";
import { OutputTooLarge } from "./output.ts";
import { ProcessExit, Wasi } from "./wasi.ts";

const MEMORY_MIB = 192;
const OUTPUT_MIB = 16;
/** A backstop. Macros that multiply run out of memory long before, and at the same point always. */
const CPU_SECONDS = 20;

export interface ClangResult {
  succeeded: boolean;
  output: Buffer;
  messages: string;
}

let llvm: WasmModule | undefined;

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

export function runClang(
  args: readonly string[],
  input: string,
  files: ReadonlyMap<string, string> = new Map(),
): ClangResult {
  const module = (llvm ??= loadLlvm());
  // Only wall time can interrupt, and only CPU time may reject: a busy machine gets longer.
  for (let timeout = CPU_SECONDS * 1250; ; timeout *= 4) {
    const invocation = { args: ["clang", ...args], input, files, outputBytes: OUTPUT_MIB << 20 };
    const wasi: Wasi = new Wasi(invocation, () => (exports["memory"] as WasmMemory).buffer);
    const calls = Module.imports(module).map(({ name }) => [name, wasi.call(name)] as const);
    const { exports } = new Instance(module, {
      wasi_snapshot_preview1: Object.fromEntries(calls),
    });
    const messages = (): string => wasi.stderr.bytes.toString();
    const before = process.cpuUsage();
    try {
      runInNewContext("start()", { start: exports["_start"] }, { timeout });
      return { succeeded: true, output: wasi.stdout.bytes, messages: messages() };
    } catch (thrown) {
      if (thrown instanceof ProcessExit) {
        return { succeeded: thrown.status === 0, output: wasi.stdout.bytes, messages: messages() };
      }
      const { code } = thrown as { code?: unknown };
      if (code !== "ERR_SCRIPT_EXECUTION_TIMEOUT") throw explainCrash(thrown, messages());
      const { user, system } = process.cpuUsage(before);
      if (user + system >= CPU_SECONDS * 1e6) {
        throw pastLimit(`Compiling this file takes more than ${CPU_SECONDS} seconds of CPU time.`);
      }
    }
  }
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

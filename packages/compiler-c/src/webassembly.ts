/**
 * Types for the part of the WebAssembly API that we use. TypeScript declares that API only together
 * with the DOM, which this package must not depend on.
 */

export interface WasmModule {
  readonly [Symbol.toStringTag]: "WebAssembly.Module";
}

export interface WasmMemory {
  readonly buffer: ArrayBuffer;
  grow(pages: number): number;
}

interface WebAssemblyApi {
  Module: {
    new (bytes: Uint8Array): WasmModule;
    imports(module: WasmModule): { name: string }[];
  };
  Instance: new (module: WasmModule, imports: object) => { exports: Record<string, unknown> };
  Memory: new (pages: { initial: number }) => WasmMemory;
  RuntimeError: ErrorConstructor;
}

export const PAGE_BYTES = 65_536;

export const { Module, Instance, Memory, RuntimeError } = (
  globalThis as unknown as { WebAssembly: WebAssemblyApi }
).WebAssembly;

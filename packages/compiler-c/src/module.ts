/** A compiled C file, as plain data that can cross into an isolate. */
export interface CModule {
  file: string;
  wasm: Uint8Array;
}

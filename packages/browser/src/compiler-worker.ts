/** The compiler's worker. It compiles one file for each message. */
import { Clang } from "#compiler-c";
import { kindNamed } from "#kinds";
import { prepareToCompile } from "#sandbox/compile";
import { FileRole } from "#umix";
import type { FromCompiler, ToCompiler } from "./messages.ts";
import { onPort } from "./worker-port.ts";

let loadedClang: Clang | undefined;

async function loadClang(gzipped: Blob | null): Promise<Clang> {
  if (gzipped === null) throw new Error("The request to compile a C file did not include clang");
  const stream = gzipped.stream().pipeThrough(new DecompressionStream("gzip"));
  const bytes = new Uint8Array(await new Response(stream).arrayBuffer());
  return new Clang(() => bytes);
}

async function compile({ file, role, options, clang }: ToCompiler): Promise<FromCompiler> {
  try {
    const part = role.isSolution ? "solution" : "program";
    const runCompiler = await prepareToCompile(
      file,
      new FileRole(kindNamed(role.kind), part, role),
      options,
      async () => (loadedClang ??= await loadClang(clang)),
    );
    return { compiled: runCompiler() };
  } catch (error) {
    return { error: String(error) };
  }
}

onPort((port) => {
  port.onmessage = ({ data }: MessageEvent<ToCompiler>) => {
    void compile(data).then((response) => port.postMessage(response));
  };
});

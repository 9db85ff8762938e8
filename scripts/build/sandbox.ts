import { build } from "esbuild";

const SOURCE = "packages/sandbox/src";

/** The script that runs inside an isolate, and the two kinds of process that host it. */
export async function buildSandbox(): Promise<void> {
  await Promise.all([
    build({
      entryPoints: [`${SOURCE}/guest/main.ts`],
      outfile: "dist/guest.js",
      bundle: true,
      minifyWhitespace: true,
      platform: "neutral",
      target: "node20",
      format: "iife",
      // A field that is first defined as undefined and then assigned costs two stores a frame.
      tsconfigRaw: { compilerOptions: { useDefineForClassFields: false } },
      globalName: "main",
      banner: { js: '"use strict";' },
      footer: { js: "main.guest;" },
    }),
    build({
      entryPoints: [`${SOURCE}/child/isolate-process.ts`, `${SOURCE}/child/light-process.ts`],
      outdir: "dist",
      bundle: true,
      minifyWhitespace: true,
      platform: "node",
      target: "node20",
      format: "esm",
      external: ["isolated-vm"],
    }),
  ]);
}

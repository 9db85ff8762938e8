import { build } from "esbuild";
import { KINDS } from "#kinds";
import { guestPlugin } from "./guest.ts";
import { saveLibraries } from "./licences.ts";

const SOURCE = "packages/sandbox/src";

function guestOf(kind: string): string {
  return `import { startGuest } from "./${SOURCE}/guest/main.ts";
    import { kind } from "./packages/kinds/${kind}/kind.ts";
    import { system } from "./packages/kinds/${kind}/system/index.ts";
    export const guest = startGuest(kind, system);`;
}

/** Bundles the scripts that run inside an isolate, and the two kinds of process that host them. */
export async function buildSandbox(): Promise<void> {
  const plugins = [guestPlugin()];
  const results = await Promise.all([
    ...KINDS.map(({ name }) =>
      build({
        stdin: { contents: guestOf(name), resolveDir: "." },
        outfile: `dist/guest-${name}.js`,
        bundle: true,
        plugins,
        // Identifiers are not minified, because a student's code can see the names of Umix's functions.
        minifyWhitespace: true,
        minifySyntax: true,
        platform: "neutral",
        target: "node20",
        format: "iife",
        // Otherwise each field is first defined as undefined and then assigned, which doubles the
        // writes for every call frame that the runtime makes.
        tsconfigRaw: { compilerOptions: { useDefineForClassFields: false } },
        globalName: "main",
        banner: { js: '"use strict";' },
        footer: { js: "main.guest;" },
        metafile: true,
      }),
    ),
    build({
      entryPoints: ["isolate-process", "light-process", "light-thread"].map(
        (name) => `${SOURCE}/child/${name}.ts`,
      ),
      outdir: "dist",
      bundle: true,
      minifyWhitespace: true,
      platform: "node",
      target: "node20",
      format: "esm",
      external: ["isolated-vm"],
      metafile: true,
    }),
  ]);
  await saveLibraries(
    "sandbox",
    results.map(({ metafile }) => metafile),
  );
}

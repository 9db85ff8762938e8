/**
 * Bundles a guest, which is the script that runs Umix and a student's code in an isolate or in a
 * browser's worker. V8 compiles a guest afresh for every file, so the build rewrites the constructs
 * that V8 is slow at. docs/performance.md has the gain.
 */
import { build, transform, type Metafile, type TransformOptions } from "esbuild";
import { installedPath } from "#installation";
import { restoreConstants } from "./guest-constants.ts";
import { guestPlugin } from "./guest-plugin.ts";

export interface GuestBundle {
  script: string;
  metafile: Metafile;
}

const plugin = guestPlugin();

/** `entry` is the source of the module to start from. `options` apply to the finished script. */
export async function bundleGuest(entry: string, options: TransformOptions): Promise<GuestBundle> {
  const { outputFiles, metafile } = await build({
    stdin: { contents: entry, resolveDir: installedPath() },
    bundle: true,
    plugins: [plugin],
    format: "esm",
    target: options.target,
    // Otherwise each field is first defined as undefined and then assigned, which doubles the
    // writes for every call frame that the runtime makes.
    tsconfigRaw: { compilerOptions: { useDefineForClassFields: false } },
    write: false,
    metafile: true,
  });
  const bundle = outputFiles.map(({ text }) => text).join("");
  const { code } = await transform(restoreConstants(bundle), {
    // Identifiers are not minified, because a student's code can see the names of Umix's functions.
    minifyWhitespace: true,
    minifySyntax: true,
    format: "iife",
    banner: '"use strict";',
    ...options,
  });
  return { script: code, metafile };
}

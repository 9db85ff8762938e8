/**
 * Bundles a guest, which is the script that runs Umix and a student's code in an isolate or in a
 * browser's worker.
 */
import { build, type BuildOptions, type Metafile } from "esbuild";
import { installedPath } from "#installation";
import { guestPlugin } from "./guest-plugin.ts";

export interface GuestBundle {
  script: string;
  metafile: Metafile;
}

const plugins = [guestPlugin()];

/** `entry` is the source of the module to start from. */
export async function bundleGuest(entry: string, options: BuildOptions): Promise<GuestBundle> {
  const { outputFiles, metafile } = await build({
    stdin: { contents: entry, resolveDir: installedPath() },
    bundle: true,
    plugins,
    // Identifiers are not minified, because a student's code can see the names of Umix's functions.
    minifyWhitespace: true,
    minifySyntax: true,
    format: "iife",
    // Otherwise each field is first defined as undefined and then assigned, which doubles the
    // writes for every call frame that the runtime makes.
    tsconfigRaw: { compilerOptions: { useDefineForClassFields: false } },
    banner: { js: '"use strict";' },
    ...options,
    write: false,
    metafile: true,
  });
  return { script: outputFiles.map(({ text }) => text).join(""), metafile };
}

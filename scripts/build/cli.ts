import { build } from "esbuild";
import { readdir, readFile, rm } from "node:fs/promises";
import { basename, join } from "node:path";
import { installedPath } from "#installation";

/**
 * Bundles the commands of the full install, in chunks, so that a command loads only the code that
 * it runs.
 */
export async function buildCli(): Promise<void> {
  const manifest = JSON.parse(await readFile(installedPath("package.json"), "utf8")) as {
    dependencies: object;
    optionalDependencies: object;
  };
  const installed = Object.keys({ ...manifest.dependencies, ...manifest.optionalDependencies });
  const folder = installedPath("dist/cli");
  const { metafile } = await build({
    entryPoints: {
      full: installedPath("apps/cli/src/full.ts"),
      tasks: installedPath("apps/api/src/thread/tasks.ts"),
      "class-wide-queries": installedPath("apps/api/src/routing/class-wide-queries-thread.ts"),
    },
    outdir: folder,
    bundle: true,
    splitting: true,
    format: "esm",
    platform: "node",
    target: "node24",
    external: installed,
    metafile: true,
    logLevel: "warning",
  });
  const current = new Set(Object.keys(metafile.outputs).map((path) => basename(path)));
  for (const name of await readdir(folder)) {
    if (!current.has(name)) await rm(join(folder, name), { force: true });
  }
}

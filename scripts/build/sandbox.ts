import { build, type Metafile } from "esbuild";
import { mkdir, writeFile } from "node:fs/promises";
import { KINDS } from "#kinds";
import { bundleGuest } from "./guest.ts";
import { saveLibraries } from "./licences.ts";

const SOURCE = "packages/sandbox/src";

function guestOf(kind: string): string {
  return `import { startGuest } from "./${SOURCE}/guest/main.ts";
    import { kind } from "./packages/kinds/${kind}/kind.ts";
    import { system } from "./packages/kinds/${kind}/system/index.ts";
    export const guest = startGuest(kind, system);`;
}

/** Writes a kind's guest, which is a script whose value is the function that runs jobs. */
async function buildGuest(kind: string): Promise<Metafile> {
  const { script, metafile } = await bundleGuest(guestOf(kind), {
    target: "node20",
    globalName: "main",
    footer: { js: "main.guest;" },
  });
  await mkdir("dist", { recursive: true });
  await writeFile(`dist/guest-${kind}.js`, script);
  return metafile;
}

/** Bundles the scripts that run inside an isolate, and the two kinds of process that host them. */
export async function buildSandbox(): Promise<void> {
  const [processes, ...guests] = await Promise.all([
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
    ...KINDS.map(({ name }) => buildGuest(name)),
  ]);
  await saveLibraries("sandbox", [processes.metafile, ...guests]);
}

/**
 * Builds the students' package. It holds only the files that are named here, so that no hidden test
 * can get into it.
 */
import { build } from "esbuild";
import { readdir, readFile, rename, writeFile } from "node:fs/promises";
import { join, relative } from "node:path";
import { kitOf, loadBundledGrader } from "#engine";
import { installedPath, installedVersion } from "#installation";
import { KINDS, ASSIGNMENT_NUMBERS } from "#kinds";
import { licencesOf, savedLibraries, saveLibraries } from "./licences.ts";
import { packTarball } from "./tarball.ts";

const COMMANDS = [
  "umix",
  ...ASSIGNMENT_NUMBERS.flatMap((number) => [`getprogram${number}`, `turninprogram${number}`]),
];

/**
 * The bundle is an ES module, which has no `require`. The library commander needs one for Node's
 * own modules.
 */
const PROVIDE_REQUIRE =
  'import { createRequire as requireFrom } from "node:module"; const require = requireFrom(import.meta.url);';

export async function buildKit(): Promise<void> {
  const files = await bundleCommands();
  const add = (path: string, text: string): unknown => files.set(path, Buffer.from(text));
  const paths = ["LICENSE", "dist/light-process.js", "dist/light-thread.js"];
  paths.push(...(await filesUnder("dist/viewer")));
  for (const { name, grader } of KINDS) {
    const kit = `dist/kit-${grader}.json`;
    const { files: graderFiles } = await loadBundledGrader(grader);
    await writeFile(installedPath(kit), JSON.stringify(kitOf(graderFiles)));
    paths.push(kit, `dist/guest-${name}.js`);
  }
  for (const path of paths) {
    files.set(path, await readFile(installedPath(path)));
  }
  for (const command of COMMANDS) add(`bin/${command}.js`, launcher(command));
  add("package.json", JSON.stringify(manifest(), null, 2));
  add(
    "THIRD-PARTY-LICENSES",
    await licencesOf(await savedLibraries(["student-commands", "sandbox", "viewer"])),
  );

  // The tarball is replaced by a rename, because a running server may be sending the old file.
  const path = installedPath("dist/umix-student.tgz");
  await writeFile(`${path}.${process.pid}`, packTarball(files));
  await rename(`${path}.${process.pid}`, path);
}

async function bundleCommands(): Promise<Map<string, Uint8Array>> {
  const { outputFiles, metafile } = await build({
    entryPoints: [installedPath("apps/cli/src/student.ts")],
    outdir: installedPath("dist/cli"),
    write: false,
    bundle: true,
    splitting: true,
    minify: true,
    format: "esm",
    platform: "node",
    target: "node20",
    banner: { js: PROVIDE_REQUIRE },
    logLevel: "warning",
    metafile: true,
  });
  await saveLibraries("student-commands", [metafile]);
  return new Map(outputFiles.map((file) => [relative(installedPath(), file.path), file.contents]));
}

function manifest(): object {
  return {
    name: "umix-student",
    version: installedVersion(),
    description: "Run, test and turn in kernels for the teaching operating system Umix",
    license: "MIT",
    type: "module",
    engines: { node: ">=20" },
    bin: Object.fromEntries(COMMANDS.map((command) => [command, `bin/${command}.js`])),
  };
}

/**
 * Returns the script of one command. It checks Node's version itself, because npm only warns about
 * `engines`, and an old Node would stop at a syntax error.
 */
function launcher(command: string): string {
  return `#!/usr/bin/env node
if (parseInt(process.versions.node) < 20) {
  console.error("Umix needs Node 20 or later, and this is Node " + process.versions.node + ".");
  process.exit(1);
}
import("../dist/cli/student.js").then((cli) => cli.main("${command}"));
`;
}

async function filesUnder(folder: string): Promise<string[]> {
  const entries = await readdir(installedPath(folder), { recursive: true, withFileTypes: true });
  return entries
    .filter((entry) => entry.isFile())
    .map((entry) => relative(installedPath(), join(entry.parentPath, entry.name)));
}

/** Builds the engine for browsers, which is a sandboxed frame and one script with all of its workers. */
import { build, type BuildOptions } from "esbuild";
import { createHash } from "node:crypto";
import { mkdir, writeFile } from "node:fs/promises";
import { installedPath } from "#installation";
import { KINDS } from "#kinds";
import { ENGINE_FILES } from "#protocol";
import { BROWSERS } from "./browsers.ts";
import { writeCompressedCopies } from "./compress.ts";
import { bundleGuest } from "./guest.ts";
import { librariesIn, licencesOf } from "./licences.ts";

const SOURCE = "./packages/browser/src";

interface Bundle {
  script: string;
  /** The names of the npm packages that are in the script. */
  libraries: string[];
}

async function bundle(contents: string, options: BuildOptions = {}): Promise<Bundle> {
  const { outputFiles, metafile } = await build({
    stdin: { contents, resolveDir: installedPath() },
    bundle: true,
    minify: true,
    // A worker with an opaque origin cannot be a module.
    format: "iife",
    target: BROWSERS,
    banner: { js: '"use strict";' },
    logLevel: "warning",
    ...options,
    write: false,
    metafile: true,
  });
  return {
    script: outputFiles.map(({ text }) => text).join(""),
    libraries: librariesIn(metafile),
  };
}

async function bundleGuestWorker(): Promise<Bundle> {
  const imports = KINDS.map(
    ({ name }, index) => `import { kind as kind${index} } from "./packages/kinds/${name}/kind.ts";
      import { system as system${index} } from "./packages/kinds/${name}/system/index.ts";`,
  );
  const pairs = KINDS.map((_, index) => `[kind${index}, system${index}]`);
  const contents = `import { serveGuest } from "${SOURCE}/guest-worker.ts";
    ${imports.join("\n")}
    serveGuest(new Map([${pairs.join()}]));`;
  const { script, metafile } = await bundleGuest(contents, { target: BROWSERS });
  return { script, libraries: librariesIn(metafile) };
}

/** The policy is in the page itself, so that it holds on any host. It allows no request of any kind. */
function framePage(script: string): string {
  const hash = createHash("sha256").update(script).digest("base64");
  const policy = `default-src 'none'; script-src 'sha256-${hash}' 'unsafe-eval'; worker-src blob:; base-uri 'none'; form-action 'none'`;
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${policy}">
<title>Umix</title>
<script>${script}</script>
</html>
`;
}

export async function buildEngine(): Promise<void> {
  const [frame, compiler, guest] = await Promise.all([
    bundle(`import "${SOURCE}/frame.ts";`),
    bundle(`import "${SOURCE}/compiler-worker.ts";`),
    bundleGuestWorker(),
  ]);
  const engine = await bundle(`import "${SOURCE}/engine/main.ts";`, {
    define: { WORKER_SCRIPTS: JSON.stringify({ compiler: compiler.script, guest: guest.script }) },
  });
  const libraries = new Set([compiler, guest, engine].flatMap((one) => one.libraries));
  const pathOf = (name: string): string => installedPath("dist/engine", name);
  await mkdir(installedPath("dist/engine"), { recursive: true });
  await writeFile(pathOf(ENGINE_FILES.frame), framePage(frame.script));
  await writeFile(pathOf(ENGINE_FILES.licenses), await licencesOf([...libraries].sort()));
  await writeFile(pathOf(ENGINE_FILES.script), engine.script);
  await writeCompressedCopies(pathOf(ENGINE_FILES.script));
}

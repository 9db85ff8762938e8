import * as esbuild from "esbuild";
import { createHash } from "node:crypto";
import { globSync } from "node:fs";
import { readFile, rename, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { installedPath } from "#installation";
import { BROWSERS } from "./browsers.ts";
import { writeCompressedCopies } from "./compress.ts";
import { saveLibraries } from "./licences.ts";

const INPUTS = [
  "apps/dashboard/**/*.{html,ts,tsx,css,svg}",
  "packages/{protocol,umix,downloads,student,browser}/src/**/*.ts",
  "packages/kinds/{*,*/*}.ts",
  "scripts/build/{dashboard,browsers,compress,licences}.ts",
  "package-lock.json",
];

async function digestOfInputs(): Promise<string> {
  const paths = globSync(INPUTS, { cwd: installedPath(), exclude: ["**/*.test.ts"] });
  const hash = createHash("sha256");
  for (const path of paths.sort()) hash.update(path).update(await readFile(installedPath(path)));
  return hash.digest("hex");
}

/** `base` is the address that the page's links to its assets begin with. */
async function bundle(page: string, base: string, outDir: string): Promise<void> {
  const [{ build }, { default: react }] = await Promise.all([
    import("vite"),
    import("@vitejs/plugin-react"),
  ]);
  await build({
    root: installedPath("apps/dashboard"),
    base,
    configFile: false,
    logLevel: "warn",
    plugins: [react()],
    build: {
      outDir,
      rolldownOptions: { input: installedPath("apps/dashboard", page) },
      emptyOutDir: true,
      target: BROWSERS,
      cssCodeSplit: false,
      // No asset is inlined, because the content security policy forbids data: URLs.
      assetsInlineLimit: 0,
      license: { fileName: "licenses.txt" },
      reportCompressedSize: false,
      chunkSizeWarningLimit: 1000,
    },
  });
}

async function bundleDashboard(): Promise<void> {
  const folder = installedPath("dist/dashboard");
  await bundle("index.html", "/", folder);
  const texts = globSync("assets/*.{js,css}", { cwd: folder });
  await Promise.all(texts.map((path) => writeCompressedCopies(join(folder, path))));
}

/**
 * Bundles the static workbench, which `umix workbench` copies. Its links are relative, so that a
 * host can serve it from any folder.
 */
async function bundleWorkbench(): Promise<void> {
  const folder = installedPath("dist/workbench");
  await bundle("workbench.html", "./", folder);
  await rename(join(folder, "workbench.html"), join(folder, "index.html"));
}

/**
 * Bundles the viewer as one script and one style sheet, which `umix run --record` puts into a page.
 */
async function bundleViewer(): Promise<void> {
  const { metafile } = await esbuild.build({
    entryPoints: { viewer: installedPath("apps/dashboard/src/viewer/saved-page.tsx") },
    outdir: installedPath("dist/viewer"),
    bundle: true,
    minify: true,
    format: "iife",
    target: BROWSERS,
    define: { "process.env.NODE_ENV": '"production"' },
    loader: { ".svg": "dataurl" },
    logLevel: "warning",
    metafile: true,
  });
  await saveLibraries("viewer", [metafile]);
}

/**
 * Bundles the dashboard, the static workbench and the viewer, unless the last build had the same
 * inputs.
 */
export async function buildDashboard(): Promise<void> {
  const stamp = installedPath("dist/dashboard/.inputs");
  const digest = await digestOfInputs();
  if (digest === (await readFile(stamp, "utf8").catch(() => ""))) return;

  // Vite picks React's build by this variable alone, and a test runner sets it to "test".
  const { NODE_ENV } = process.env;
  process.env.NODE_ENV = "production";
  try {
    await Promise.all([bundleDashboard(), bundleWorkbench(), bundleViewer()]);
  } finally {
    if (NODE_ENV === undefined) delete process.env.NODE_ENV;
    else process.env.NODE_ENV = NODE_ENV;
  }
  await writeFile(stamp, digest);
}

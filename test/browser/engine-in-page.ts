/** Drives the engine of #browser in a page, with no workbench round it. */
import { build } from "esbuild";
import type { Page } from "playwright-core";
import { kitOf, loadBundledGrader } from "#engine";
import { installedPath } from "#installation";
import type { Kind } from "#umix";

/** Gives the page the global `engine`, and `clangStates`, which lists each state that clang has had. */
export async function addEngine(page: Page) {
  const contents = `import { BrowserEngine } from "#browser";
    window.engine = new BrowserEngine(new URL("/engine/", location.href));
    window.clangStates = [];
    engine.subscribe(() => clangStates.push(engine.getClangState()));`;
  const stdin = { contents, resolveDir: installedPath() };
  const { outputFiles } = await build({ stdin, bundle: true, write: false });
  await page.evaluate(outputFiles[0].text);
}

/** Returns the job's result as JSON has it, or `{ error, hint }`. */
export async function ask(page: Page, type: string, job: object) {
  const text = await page.evaluate(
    ([type, job]) =>
      window.engine[type](job)
        .catch(({ message, hint }) => ({ error: message, hint }))
        .then(JSON.stringify),
    [type, job],
  );
  return JSON.parse(text);
}

export async function assignmentOf({ name, grader }: Kind) {
  return { kind: name, kit: kitOf((await loadBundledGrader(grader)).files) };
}

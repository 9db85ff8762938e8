/**
 * `umix workbench` builds the workbench (the in-browser editor and test runner) as static files.
 * They contain each grader's kit (its starter files), and none of its hidden tests.
 */
import { existsSync } from "node:fs";
import { cp, mkdir, readdir, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { CLANG_MISSING_MESSAGE, isClangInstalled, kitOf, loadGrader, gzipClangWasm } from "#engine";
import { readGraderFolder, type Grader } from "#engine";
import { installedPath } from "#installation";
import { KINDS, languagesOf } from "#kinds";
import { ENGINE_FILES, type StaticKits } from "#protocol";
import { filesInLanguage } from "#student";
import { fileNameIn } from "#umix";
import { Failure } from "../../failure.ts";
import { escapeLine } from "../../terminal/escape.ts";
import { print, printWarning } from "../../terminal/print.ts";
import { graderFolderOf } from "./grader-folder.ts";

export interface WorkbenchOptions {
  output: string;
  grader?: string[];
}

type Assignment = StaticKits["assignments"][number];

const KITS_FILE = "kits.json";

/**
 * Describes a grader as one of the workbench's assignments. A language is offered if the kit has a
 * skeleton in that language and its compiler is installed.
 */
function assignmentOf({ name, title, files, judge: { kind } }: Grader): Assignment {
  const kit = kitOf(files);
  const languages = languagesOf(kind)
    .filter((language) => language !== "c" || isClangInstalled())
    .filter(
      (language) => (fileNameIn(kind, language) ?? "") in filesInLanguage(kit.files, language),
    );
  return { name, title, kind: kind.name, languages, kit };
}

async function loadAssignments(graders: readonly string[]): Promise<Assignment[]> {
  const assignments: Assignment[] = [];
  for (const given of graders) {
    const assignment = assignmentOf(loadGrader(await readGraderFolder(graderFolderOf(given))));
    const { name, languages } = assignment;
    if (assignments.some((earlier) => earlier.name === name)) {
      throw new Failure(
        `Two of the graders are named ${name}.`,
        "Give each its own name in its grader.json.",
      );
    }
    if (languages.length > 0) assignments.push(assignment);
    else
      printWarning(
        `${name} is left out, because its kit has no skeleton in a language whose compiler is installed.`,
      );
  }
  if (assignments.length === 0) throw new Failure("There is no assignment to put in a workbench.");
  return assignments;
}

/**
 * Creates the output folder, or accepts one that holds an earlier workbench. Any other folder with
 * files is refused, since its own index.html could be overwritten.
 */
async function prepareFolder(folder: string): Promise<void> {
  await mkdir(folder, { recursive: true });
  const hasFiles = (await readdir(folder)).some((name) => !name.startsWith("."));
  if (hasFiles && !existsSync(join(folder, KITS_FILE))) {
    throw new Failure(
      `${folder} is not empty, and does not hold a workbench.`,
      "Nothing was overwritten. Choose a new or empty folder.",
    );
  }
}

async function writeEngine(folder: string, needsClang: boolean): Promise<void> {
  await mkdir(folder, { recursive: true });
  for (const name of [ENGINE_FILES.frame, ENGINE_FILES.script, ENGINE_FILES.licenses])
    await cp(installedPath("dist/engine", name), join(folder, name));
  const clang = needsClang ? await gzipClangWasm() : null;
  if (clang !== null) await writeFile(join(folder, ENGINE_FILES.clang), clang);
}

export async function buildWorkbench({ output, grader }: WorkbenchOptions): Promise<void> {
  if (!isClangInstalled())
    printWarning(`This workbench will offer only TypeScript. ${CLANG_MISSING_MESSAGE}`);
  const assignments = await loadAssignments(grader ?? KINDS.map((kind) => kind.grader));
  await prepareFolder(output);
  await writeFile(join(output, KITS_FILE), JSON.stringify({ assignments } satisfies StaticKits));
  await cp(installedPath("dist/workbench"), output, { recursive: true });
  const needsClang = assignments.some(({ languages }) => languages.includes("c"));
  await writeEngine(join(output, "engine"), needsClang);

  const names = assignments.map(({ name }) => name).join(", ");
  print(escapeLine(`The workbench for ${names} is in ${output}. It starts at index.html.`));
  print("Put that folder on any web server. Browsers do not run it straight from the disk.");
}

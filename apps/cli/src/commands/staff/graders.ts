import type { Command } from "commander";
import { mkdir, readdir, writeFile } from "node:fs/promises";
import { dirname, resolve, sep } from "node:path";
import type { GraderVersion } from "#protocol";
import { pluralise } from "#umix";
import { Failure } from "../../failure.ts";
import { printWarning } from "../../terminal/print.ts";
import type { Column } from "../../terminal/table.ts";
import { addCommand, loadClient, printResult, printRows, type JsonOption } from "./define.ts";
import { formatTime } from "../../terminal/time.ts";

const COLUMNS: Column<GraderVersion>[] = [
  { heading: "Version", cell: ({ version }) => version },
  { heading: "Name", cell: ({ name }) => name },
  { heading: "Points", cell: ({ maxScore }) => maxScore, align: "right" },
  { heading: "Published", cell: ({ createdAt }) => formatTime(createdAt) },
  { heading: "Used by", cell: ({ assignments }) => assignments.join(", ") },
];

/**
 * Adds the `umix grader` commands that need a server. `addGradingCommands` has usually created that
 * group already, for the commands that need none.
 */
export function addGraderCommands(program: Command): void {
  const group =
    program.commands.find((command) => command.name() === "grader") ?? program.command("grader");

  addCommand(
    group,
    "publish <folder>",
    "Check a grader (a folder, or the name of a bundled one) and upload it to the server as a new version. This changes no grade.",
    "my-grader",
    "pa2",
  ).action(publish);

  addCommand(group, "list", "List the stored versions, newest first.", "").action(
    async (options: JsonOption) => {
      const { graders } = await (await loadClient()).listGraders();
      printRows(options, graders, COLUMNS, "No grader is stored.");
    },
  );

  addCommand(
    group,
    "download <version> <folder>",
    "Write a stored version to a new folder.",
    "3f9a1c my-grader",
  ).action(download);
}

async function publish(folder: string, options: JsonOption): Promise<void> {
  const { readGraderAndWarn } = await import("../grading/grader-folder.ts");
  const files = await readGraderAndWarn(folder);
  const grader = await (await loadClient()).publishGrader({ body: { files } });
  const { version } = grader;
  const stored = grader.created ? "is stored as" : "was already stored as";
  const next =
    grader.assignments.length > 0
      ? `It is used by ${grader.assignments.join(", ")}.`
      : `To see what it would change: umix regrade start ASSIGNMENT --grader ${version}`;
  printResult(options, grader, `The grader ${grader.name} ${stored} version ${version}.\n${next}`);
  for (const warning of grader.warnings) printWarning(warning);
}

async function download(version: string, folder: string, options: JsonOption): Promise<void> {
  const { files, ...grader } = await (await loadClient()).getGrader({ params: { version } });
  await mkdir(folder, { recursive: true });
  if ((await readdir(folder)).length > 0)
    throw new Failure(
      `${folder} is not empty.`,
      "Nothing was overwritten. Choose a new or empty folder.",
    );
  for (const [name, text] of Object.entries(files)) {
    const path = resolve(folder, name);
    if (!path.startsWith(resolve(folder) + sep)) {
      throw new Failure(`The grader's file ${name} has a path that leads outside ${folder}.`);
    }
    await mkdir(dirname(path), { recursive: true });
    await writeFile(path, text);
  }
  const text = `Wrote ${pluralise(Object.keys(files).length, "file")} to ${folder}.`;
  printResult(options, { ...grader, folder }, text);
}

import type { Command } from "commander";
import { kindNamed } from "#kinds";
import { pluralise } from "#umix";
import { Failure } from "../../failure.ts";
import { escapeLine } from "../../terminal/escape.ts";
import { printToStderr } from "../../terminal/print.ts";
import {
  addCommand,
  addGroup,
  loadClient,
  printResult,
  printRows,
  type JsonOption,
} from "./define.ts";

async function storeKnownSolutions(
  assignment: string,
  paths: string[],
  options: JsonOption,
): Promise<void> {
  const { pickKnownSolutions } = await import("#downloads");
  const { findKernels } = await import("../grading/find-kernels.ts");
  const client = await loadClient();
  const params = { assignment };
  const kind = kindNamed((await client.getAssignment({ params })).kind);
  const { files, skipped } = await pickKnownSolutions(await findKernels(paths), kind);
  for (const sentence of skipped) printToStderr(escapeLine(sentence));
  if (files.length === 0) {
    throw new Failure(
      `No solution to ${assignment} was found, so nothing was changed.`,
      "Folders and zip archives are searched for .ts and .c files.",
    );
  }
  const stored = await client.setKnownSolutions({ params, body: { files } });
  printResult(
    options,
    stored,
    `${assignment} has ${pluralise(stored.names.length, "known solution")}.`,
  );
}

export function addKnownSolutionCommands(program: Command): void {
  const example = "pa2 last-year/ published.zip";
  const group = addGroup(
    program,
    "known-solutions",
    "Store solutions from earlier terms or the web, to compare turn-ins with.",
    `set ${example}`,
  );

  addCommand(
    group,
    "set <assignment> <path...>",
    "Store the solutions in these files, folders and zip archives. They replace any that were stored before.",
    example,
  ).action(storeKnownSolutions);

  addCommand(group, "list <assignment>", "List an assignment's known solutions.", "pa2").action(
    async (assignment: string, options: JsonOption) => {
      const { names } = await (await loadClient()).listKnownSolutions({ params: { assignment } });
      const rows = names.map((name) => ({ name }));
      printRows(
        options,
        rows,
        [{ heading: "File", cell: ({ name }) => name }],
        "No known solution is stored.",
      );
    },
  );

  addCommand(
    group,
    "remove <assignment>",
    "Remove all of an assignment's known solutions.",
    "pa2",
  ).action(async (assignment: string, options: JsonOption) => {
    const remaining = await (await loadClient()).removeKnownSolutions({ params: { assignment } });
    printResult(options, remaining, `${assignment} has no known solutions now.`);
  });
}

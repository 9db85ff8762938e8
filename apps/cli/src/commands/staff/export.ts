/**
 * The code that `grades export` and `course export` share, for their options and for writing their
 * files.
 */
import { Option, type Command } from "commander";
import { lstat } from "node:fs/promises";
import { extname } from "node:path";
import type { Client, GradeExport } from "#protocol";
import { escapeLine } from "../../terminal/escape.ts";
import { printFile, printJson, printToStderr, printWarning } from "../../terminal/print.ts";
import { loadClient, printWarnings, type JsonOption } from "./define.ts";
import { confirmOverwrite, EXCEL_HELP, withBomIfExcel, savePrivately } from "./files.ts";

export interface ExportFlags extends JsonOption {
  format: "csv" | "canvas";
  missing: "empty" | "zero";
  output?: string;
  excel?: true;
}

export function addExportOptions(command: Command): Command {
  return command
    .addOption(
      new Option("--format <format>", "plain CSV, or CSV for Canvas's grade book")
        .choices(["csv", "canvas"])
        .default("csv"),
    )
    .addOption(
      new Option(
        "--missing <score>",
        "what to write for students with no turn-in, once their deadline has passed",
      )
        .choices(["empty", "zero"])
        .default("empty"),
    )
    .option("-o, --output <file>", "write to a file")
    .option("--excel", EXCEL_HELP);
}

async function isFile(path: string): Promise<boolean> {
  const status = await lstat(path).catch(() => null);
  return status?.isFile() ?? false;
}

/**
 * Returns the path of the nth file of an export that is split into several files. For the output
 * `grades.csv`, the second file is `grades-part2.csv`.
 */
function pathOfPart(output: string, number: number): string {
  const extension = extname(output);
  return `${output.slice(0, output.length - extension.length)}-part${number}${extension}`;
}

async function save(path: string, csv: string, options: ExportFlags): Promise<void> {
  await savePrivately(path, withBomIfExcel(csv, options));
  printToStderr(`Wrote ${escapeLine(path)}.`);
}

async function saveAdditionalFiles(
  output: string,
  { furtherFiles }: GradeExport,
  options: ExportFlags,
): Promise<void> {
  for (const [index, { csv }] of furtherFiles.entries()) {
    const path = pathOfPart(output, index + 2);
    await confirmOverwrite(path);
    await save(path, csv, options);
  }
  const next = pathOfPart(output, furtherFiles.length + 2);
  if (await isFile(next)) {
    printWarning(
      `${next} seems to be left from an earlier export. Do not import it, since it may contain old grades.`,
    );
  }
}

/** Fetches an export, and writes it to the output file or to standard output. */
export async function deliverExport(
  options: ExportFlags,
  fetch: (client: Client) => Promise<GradeExport>,
): Promise<void> {
  const { output, json } = options;
  if (output !== undefined) await confirmOverwrite(output);
  const result = await fetch(await loadClient());
  if (output !== undefined) await save(output, result.csv, options);
  // An export can have several files. Those after the first are saved beside the output, which is
  // possible only if the output is a regular file, and not a device such as /dev/stdout.
  const outputIsRegularFile = output !== undefined && (await isFile(output));
  if (outputIsRegularFile) await saveAdditionalFiles(output, result, options);
  if (json) printJson(result);
  else if (output === undefined) printFile(withBomIfExcel(result.csv, options));
  printWarnings(result);
  if (result.furtherFiles.length > 0 && !outputIsRegularFile && !json) {
    printWarning("Only the first file was printed. Add --output FILE to write them all.");
  }
}

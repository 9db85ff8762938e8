/** What the export of one assignment shares with that of the whole course. */
import { Option, type Command } from "commander";
import type { Client, GradeExport } from "#protocol";
import { escapeLine } from "../../terminal/escape.ts";
import { printFile, printJson, printNote } from "../../terminal/print.ts";
import { connectLazily, printWarnings, type JsonOption } from "./define.ts";
import { confirmOverwrite, EXCEL_HELP, markForExcel, savePrivately } from "./files.ts";

export interface ExportOptions extends JsonOption {
  format: "csv" | "canvas";
  missing: "empty" | "zero";
  output?: string;
  excel?: true;
}

export function withExportOptions(command: Command): Command {
  return command
    .addOption(
      new Option("--format <format>", "for whom").choices(["csv", "canvas"]).default("csv"),
    )
    .addOption(
      new Option("--missing <score>", "for students with no turn-in")
        .choices(["empty", "zero"])
        .default("empty"),
    )
    .option("-o, --output <file>", "write to a file")
    .option("--excel", EXCEL_HELP);
}

export async function deliverExport(
  options: ExportOptions,
  fetch: (client: Client) => Promise<GradeExport>,
): Promise<void> {
  const { output } = options;
  if (output !== undefined) await confirmOverwrite(output);
  const result = await fetch(await connectLazily());
  const csv = markForExcel(result.csv, options);
  if (output !== undefined) {
    await savePrivately(output, csv);
    printNote(`Wrote ${escapeLine(output)}.`);
  }
  if (options.json) printJson(result);
  else if (output === undefined) printFile(csv);
  printWarnings(result);
}

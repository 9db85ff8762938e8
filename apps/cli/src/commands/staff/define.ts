/**
 * Helpers that define staff commands. Every staff command gets a --json option, examples in its
 * help, and an API client that is loaded on first use.
 */
import type { Command } from "commander";
import type { Client } from "#protocol";
import { examples } from "../../options.ts";
import { escapeText } from "../../terminal/escape.ts";
import { print, printJson, printToStderr, printWarning } from "../../terminal/print.ts";
import { formatTable, type Column } from "../../terminal/table.ts";

export interface JsonOption {
  json?: true;
}

/**
 * Sets a command's description and examples. Each of `exampleArguments` is the part of one example
 * that follows the command's name.
 */
function setHelp(command: Command, description: string, exampleArguments: string[]): Command {
  const names = [command.parent?.parent?.name(), command.parent?.name(), command.name()];
  const lines = exampleArguments.map((example) => [...names, example].filter(Boolean).join(" "));
  return command.description(description).addHelpText("after", examples(...lines));
}

export function addGroup(
  program: Command,
  name: string,
  description: string,
  ...exampleArguments: string[]
): Command {
  return setHelp(program.command(name), description, exampleArguments);
}

/** Adds a staff command. `usage` is its name with its arguments, such as "import <file>". */
export function addCommand(
  group: Command,
  usage: string,
  description: string,
  ...exampleArguments: string[]
): Command {
  const command = setHelp(group.command(usage), description, exampleArguments);
  command.configureOutput({
    outputError: (text, write) => write(escapeText(withQuotingHint(text))),
  });
  return command.option("--json", "print JSON, one object per line");
}

/**
 * Adds a hint to "too many arguments", whose usual cause is a time, name or comment with a space in
 * it and no quotes.
 */
function withQuotingHint(error: string): string {
  if (!error.includes("too many arguments")) return error;
  return `${error}Put quotes around a value with a space in it, as in "2027-01-17 22:00".\n`;
}

/** Returns the API client. Its module is imported lazily, so that other commands start faster. */
export async function loadClient(): Promise<Client> {
  const { connect } = await import("../../login/connect.ts");
  return connect();
}

/** Prints `result` as JSON if --json was given. Otherwise it escapes `text` and prints that. */
export function printResult({ json }: JsonOption, result: unknown, text: string): void {
  if (json) printJson(result);
  else print(escapeText(text));
}

/**
 * Prints the warnings in an API response. Their text comes from the server, so that commands and
 * the dashboard show the same ones.
 */
export function printWarnings({ warnings = [] }: { warnings?: string[] }): void {
  for (const warning of warnings) printWarning(warning);
}

export function printRows<Row>(
  { json }: JsonOption,
  rows: readonly Row[],
  columns: readonly Column<Row>[],
  whenEmpty: string,
): void {
  if (json) rows.forEach((row) => printJson(row));
  else if (rows.length === 0) printToStderr(escapeText(whenEmpty));
  else print(formatTable(rows, columns));
}

/** Lays out labels and values in two columns, and leaves out those whose value is null. */
export function formatLabelledValues(
  labelledValues: Record<string, string | number | null>,
): string {
  const shown = Object.entries(labelledValues).filter(([, value]) => value !== null);
  const width = Math.max(...shown.map(([label]) => label.length));
  return shown.map(([label, value]) => `${`${label}:`.padEnd(width + 1)} ${value}`).join("\n");
}

/** Makes command-line flags from the tables of settings in #protocol. */
import { Option, type Command } from "commander";
import type { Setting, SettingTable, ValuesOf } from "#protocol";
import { UsageFailure } from "../../failure.ts";
import { wholeNumber } from "../../options.ts";
import { parseNonNegativeNumber, parsePercentage } from "./values.ts";

const PARSERS: Record<Setting["type"], (text: string) => string | number> = {
  text: String,
  time: String,
  choice: String,
  whole: wholeNumber(0),
  decimal: parseNonNegativeNumber,
  percent: parsePercentage,
};

function optionOf({ flag, help, type, choices, nullKeyword }: Setting): Option {
  const option = new Option(
    flag,
    nullKeyword === undefined ? help : `${help}, or "${nullKeyword}"`,
  );
  if (choices !== undefined) return option.choices(Object.keys(choices));
  // A word such as "none" becomes null only in `readSettingFlags`, because Commander would turn a
  // null into an empty string.
  return option.argParser((text) =>
    text.trim().toLowerCase() === nullKeyword ? nullKeyword : PARSERS[type](text),
  );
}

export function addSettingFlags(command: Command, table: SettingTable): Command {
  for (const setting of Object.values(table)) command.addOption(optionOf(setting));
  return command;
}

/** Returns the values of the settings whose flags were given, in the form that the API takes. */
export function readSettingFlags<Table extends SettingTable>(
  options: object,
  table: Table,
): Partial<ValuesOf<Table>> {
  const given = new Map<string, unknown>(Object.entries(options));
  const values: Record<string, unknown> = {};
  for (const [name, { flag, nullKeyword }] of Object.entries(table)) {
    const value = given.get(new Option(flag).attributeName());
    if (value !== undefined) values[name] = value === nullKeyword ? null : value;
  }
  return values as Partial<ValuesOf<Table>>;
}

export function requireAtLeastOneChange(changes: object): void {
  if (Object.values(changes).some((value) => value !== undefined)) return;
  throw new UsageFailure(
    "No setting was given, so nothing was changed.",
    "Add --help to see the options.",
  );
}

import { InvalidArgumentError, Option } from "commander";

/**
 * Formats the examples that end every command's help: `.addHelpText("after", examples("umix run
 * pa1a.ts"))`.
 */
export function examples(...commands: string[]): string {
  const heading = commands.length === 1 ? "Example:" : "Examples:";
  return `\n${heading}\n${commands.map((command) => `  ${command}`).join("\n")}`;
}

/** Returns the --verbose option of the commands that print a report. */
export function verboseOption(): Option {
  return new Option(
    "--verbose",
    "show the whole report, including where each failed test first differs from the expected result",
  );
}

/** Collects the values of an option that may be given several times. */
export function repeatable(value: string, earlier: string[] = []): string[] {
  return [...earlier, value];
}

/** Returns a parser that accepts a whole number from `min` to `max`. */
export function wholeNumber(
  least: number,
  most = Number.MAX_SAFE_INTEGER,
): (text: string) => number {
  const range = most === Number.MAX_SAFE_INTEGER ? `${least} or more` : `from ${least} to ${most}`;
  return (text) => {
    const value = /^-?\d+$/.test(text.trim()) ? Number(text) : NaN;
    if (value >= least && value <= most) return value;
    throw new InvalidArgumentError(`Give a whole number, ${range}.`);
  };
}

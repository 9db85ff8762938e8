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
export function wholeNumber(min: number, max = Number.MAX_SAFE_INTEGER): (text: string) => number {
  const range = max === Number.MAX_SAFE_INTEGER ? `${min} or more` : `from ${min} to ${max}`;
  return (text) => {
    const value = /^-?\d+$/.test(text.trim()) ? Number(text) : NaN;
    if (value >= min && value <= max) return value;
    throw new InvalidArgumentError(`Give a whole number, ${range}.`);
  };
}

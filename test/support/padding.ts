/** Text that means nothing in either C or TypeScript, for testing readers at a large size. */

const PADDERS = {
  "blank lines": (characters: number) => "\n".repeat(characters),
  spaces: (characters: number) => " ".repeat(characters),
  "lines of spaces": (characters: number) => `${" ".repeat(999)}\n`.repeat(characters / 1000),
  "line comments": (characters: number) => "// if (\n".repeat(characters / 8),
  "comments on one line": (characters: number) => "/* { */ ".repeat(characters / 8),
  "one word in a comment": (characters: number) => `/*${"x".repeat(characters - 4)}*/`,
};

export const PADDINGS = Object.keys(PADDERS) as (keyof typeof PADDERS)[];

export function paddingOf(kind: keyof typeof PADDERS, characters: number): string {
  return PADDERS[kind](characters);
}

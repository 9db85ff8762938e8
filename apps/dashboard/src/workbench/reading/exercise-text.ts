/**
 * Parses the comment at the top of an exercise's source file into paragraphs and lists, so that it
 * can be laid out at any width.
 */

export type TextBlock =
  { form: "paragraph" | "preformatted"; text: string } | { form: "list"; items: string[] };

export interface ExerciseText {
  title: string;
  blocks: TextBlock[];
}

const ITEM = /^\d+\. /m;

const unwrap = (text: string): string => text.replace(/\s+/g, " ").trim();

function blockOf(text: string): TextBlock {
  if (text.startsWith("1. ")) return { form: "list", items: text.split(ITEM).slice(1).map(unwrap) };
  // A run of spaces means that the text is aligned in columns, so its layout is kept.
  if (text.includes("  ")) return { form: "preformatted", text };
  return { form: "paragraph", text: unwrap(text) };
}

/** Returns the lines of the comment at the top of a file, without the comment delimiters. */
export function openingCommentOf(source: string): string[] {
  const lines = source.split(/\r?\n/);
  if (source.startsWith("/*")) {
    const last = lines.findIndex((line) => line.includes("*/"));
    return lines.slice(0, last + 1).map((line) => line.replace("*/", "").replace(/^[ /]\* ?/, ""));
  }
  const end = lines.findIndex((line) => !line.startsWith("//"));
  return lines.slice(0, end === -1 ? undefined : end).map((line) => line.replace(/^\/\/ ?/, ""));
}

/** Returns null if the file does not begin with a comment. */
export function exerciseTextOf(source: string): ExerciseText | null {
  const [title, ...rest] = openingCommentOf(source).map((line) => line.trimEnd());
  if (title === undefined) return null;
  const paragraphs = `\n${rest.join("\n")}`
    .split(/\n\n+/)
    .map((text) => text.replace(/^\n/, "").trimEnd());
  return { title, blocks: paragraphs.filter((text) => text !== "").map(blockOf) };
}

/** Reads the comment that opens an exercise, so that it can be laid out at any width. */

export type Block =
  { form: "paragraph" | "preformatted"; text: string } | { form: "list"; items: string[] };

export interface ExerciseText {
  title: string;
  blocks: Block[];
}

const ITEM = /^\d+\. /m;

const unwrap = (text: string): string => text.replace(/\s+/g, " ").trim();

function blockOf(text: string): Block {
  if (text.startsWith("1. ")) return { form: "list", items: text.split(ITEM).slice(1).map(unwrap) };
  // Several spaces in a row line something up.
  if (text.includes("  ")) return { form: "preformatted", text };
  return { form: "paragraph", text: unwrap(text) };
}

/** Returns null if the file does not begin with lines of `//` comments. */
export function exerciseTextOf(source: string): ExerciseText | null {
  const lines = source.split(/\r?\n/);
  const end = lines.findIndex((line) => !line.startsWith("//"));
  const comment = end === -1 ? lines : lines.slice(0, end);
  const [title, ...rest] = comment.map((line) => line.replace(/^\/\/ ?/, "").trimEnd());
  if (title === undefined) return null;
  const paragraphs = `\n${rest.join("\n")}`.split(/\n\n+/).map((text) => text.replace(/^\n/, ""));
  return { title, blocks: paragraphs.filter((text) => text !== "").map(blockOf) };
}

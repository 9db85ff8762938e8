/**
 * Finds problems in JSON that JSON.parse reports badly. JSON.parse silently keeps the last of two
 * duplicate keys, and often reports no line for an error.
 */
import { parse, type ValueNode } from "@humanwhocodes/momoa";
import * as z from "zod";

type Path = (string | number)[];

function* problemsIn(node: ValueNode, path: Path, text: string): Generator<string> {
  if (node.type !== "Object" && node.type !== "Array") return;
  const items = node.type === "Object" ? node.members : node.elements;
  const place = path.length > 0 ? ` in ${z.core.toDotPath(path)}` : "";
  const firstLines = new Map<string | number, number>();
  for (const [index, item] of items.entries()) {
    const key = "name" in item && item.name.type === "String" ? item.name.value : index;
    const { start, end } = item.loc;
    const first = firstLines.get(key);
    if (first === undefined) firstLines.set(key, start.line);
    else
      yield `line ${start.line}: "${key}" is given twice${place}, first on line ${first}. Keep one.`;
    yield* problemsIn(item.value, [...path, key], text);
    if (index === items.length - 1 && text.slice(end.offset, node.loc.end.offset).includes(",")) {
      const last = typeof key === "string" ? `"${key}"` : "the last item";
      yield `line ${end.line}: remove the comma after ${last}${place}. JSON allows none there.`;
    }
  }
}

/** Returns a message for each problem, which starts with the problem's line number. */
export function jsonProblems(text: string): string[] {
  let body: ValueNode;
  try {
    ({ body } = parse(text, { allowTrailingCommas: true }));
  } catch (error) {
    const { line, column, message } = error as Error & { line?: number; column: number };
    if (line === undefined) throw error;
    return [
      `line ${line}, column ${column}: invalid JSON. ${message.replace(/ \(\d+:\d+\)$/, "")}`,
    ];
  }
  return [...problemsIn(body, [], text)];
}

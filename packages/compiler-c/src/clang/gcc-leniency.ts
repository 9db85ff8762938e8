/** Two clashes between `void` and the implicit `int` that gcc only warned of, and clang refuses. */
import { SourceText } from "../source-text.ts";
import type { ClangError } from "./read-errors.ts";

interface Input {
  source: SourceText;
  /** Compiled before the source. */
  prelude: string;
}

/** What to compile instead, with the same lines. Null when no error is of these kinds. */
export function forgiveAsGccDid({ source, prelude }: Input, errors: ClangError[]): Input | null {
  let declarations = "";
  const untyped = new Set<number>();
  for (const { message, note, position } of errors) {
    const name = /^conflicting types for '([\w$]+)'/.exec(message)?.[1];
    if (name === undefined || position === null) continue;
    const offset = source.offset(position);
    if (!source.code.startsWith(name, offset)) continue;
    const before = source.code
      .slice(0, offset)
      .replace(/^[ \t]*#.*$/gm, "")
      .trimEnd();
    if (note?.startsWith("previous implicit declaration")) {
      // A void function that is called above its definition.
      if (/\bvoid$/.test(before)) declarations += `void ${name} ();\n`;
    } else if (/(^|[;}]|\bstatic)$/.test(before)) {
      // A function declared void, and defined with no type at all.
      untyped.add(offset);
    }
  }
  if (declarations === "" && untyped.size === 0) return null;
  const text = [...untyped]
    .sort((a, b) => b - a)
    .reduce((text, at) => `${text.slice(0, at)}void ${text.slice(at)}`, source.text);
  return { source: new SourceText(text), prelude: prelude + declarations };
}

/**
 * Rewrites conflicting declarations that clang rejects, but that compiled with the gcc and the
 * headers that the course originally used. gcc only warned of a conflict between `void` and an
 * implicit `int`. And the course's headers lacked some declarations that ours have, so students
 * wrote their own.
 */
import { SourceText } from "../source-text.ts";
import type { ClangMessage } from "./read-messages.ts";

export interface ClangInput {
  source: SourceText;
  /** Declarations that are compiled before the source. */
  prelude: string;
  /** The names that the file declares itself, which our headers must therefore leave out. */
  redeclaredNames: string[];
}

const CLASH = /^(?:conflicting types for|static declaration of|redefinition of) '(\w+)'/;

/**
 * Returns a changed input to compile instead, with the same line numbers. Returns null if none of
 * the errors can be removed that way. `redeclarable` lists the names in our headers that a student
 * may declare differently.
 */
export function rewriteForGccLeniency(
  input: ClangInput,
  errors: ClangMessage[],
  redeclarable: string[],
): ClangInput | null {
  const { source, prelude, redeclaredNames } = input;
  const clashing = redeclarable.filter(
    (name) =>
      !redeclaredNames.includes(name) &&
      errors.some(({ message }) => CLASH.exec(message)?.[1] === name),
  );
  if (clashing.length > 0) return { ...input, redeclaredNames: [...redeclaredNames, ...clashing] };

  // `void f (t);` names a parameter without a type. gcc treated that as `void f ();`, so the names
  // are blanked out.
  const nameListOffsets = errors.flatMap(({ message, position }) =>
    position && message.startsWith("a parameter list without types") ? source.offset(position) : [],
  );
  if (nameListOffsets.length > 0) {
    const blank = (text: string, at: number): string =>
      text.slice(0, at) + text.slice(at).replace(/^[^)]*/, (names) => names.replace(/./g, " "));
    return { ...input, source: new SourceText(nameListOffsets.reduce(blank, source.text)) };
  }

  let declarations = "";
  const untypedOffsets = new Set<number>();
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
      // A void function is called above its definition, so the prelude declares it.
      if (/\bvoid$/.test(before)) declarations += `void ${name} ();\n`;
    } else if (/(^|[;}]|\bstatic)$/.test(before)) {
      // A function is declared void but defined without a type, so `void` is inserted.
      untypedOffsets.add(offset);
    }
  }
  if (declarations === "" && untypedOffsets.size === 0) return null;
  const text = [...untypedOffsets]
    .sort((a, b) => b - a)
    .reduce((text, at) => `${text.slice(0, at)}void ${text.slice(at)}`, source.text);
  return { source: new SourceText(text), prelude: prelude + declarations, redeclaredNames };
}

import { shorten, type SourceFile } from "#umix";
import { safeLine } from "../text.ts";
import { designMutations } from "./design-mutations.ts";
import { syntaxMutations } from "./syntax-mutations.ts";
import { edited, nodesOf, syntaxOf } from "./syntax.ts";

/** A correct kernel with one change. */
export interface Mutant {
  line: number;
  description: string;
  file: SourceFile;
}

const LONGEST_DESCRIPTION = 120;

/** `kernel` must be TypeScript that compiles. */
export function mutantsOf(kernel: SourceFile): Mutant[] {
  const syntax = syntaxOf(kernel.text);
  const mutations = [
    ...[...nodesOf(syntax.program)].flatMap((node) => syntaxMutations(node, syntax)),
    ...designMutations(syntax),
  ];
  const byText = new Map<string, Mutant>();
  for (const mutation of mutations) {
    const text = edited(kernel.text, mutation);
    if (text === kernel.text || byText.has(text)) continue;
    const description = shorten(mutation.description.replace(/\s+/g, " "), LONGEST_DESCRIPTION);
    byText.set(text, {
      line: mutation.at.loc?.start.line ?? 1,
      description: safeLine(description),
      file: { name: kernel.name, text },
    });
  }
  return [...byText.values()].sort((a, b) => a.line - b.line);
}

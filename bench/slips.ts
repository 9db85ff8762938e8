/** Plants one-line slips in right solutions. It shares no code with the edits that the search tries. */
import type { Judge, Mutation } from "#grading";
import { mutantsOf } from "#grading/checking";
import { Random, tokensOf, type SourceFile } from "#umix";

export interface Slip extends Mutation {
  sort: "missing statement" | "wrong name" | "wrong operator, value or order";
}

/** A wrong name is taken from within this many lines of the name that it replaces. */
const NEARBY = 6;

const NOT_A_VARIABLE =
  /^(?:if|else|for|while|do|switch|case|default|return|break|continue|const|let|int|void|static|struct|export|function|number|true|false|null|of|new|char|long|sizeof)$/;

function missingStatements({ text }: SourceFile): Slip[] {
  const lines = text.split("\n");
  return lines.flatMap((line, index): Slip[] => {
    const code = line.replace(/\/[/*].*/, "").trim();
    const isStatement = /^\s/.test(line) && code.endsWith(";") && !/[{}]/.test(code);
    if (!isStatement || /^(?:const|let|int|else)\b/.test(code)) return [];
    const rest = lines.toSpliced(index, 1).join("\n");
    return [
      { sort: "missing statement", line: index + 1, description: `${code} removed`, text: rest },
    ];
  });
}

function wrongNames({ text }: SourceFile, random: Random): Slip[] {
  const lines = text.split("\n");
  const names = [...tokensOf(text)].filter(
    (token) => /^[a-z]\w*$/i.test(token.text) && !NOT_A_VARIABLE.test(token.text),
  );
  return names.flatMap(({ text: name, line }): Slip[] => {
    const source = lines[line - 1] as string;
    const others = names.filter(
      (other) => other.text !== name && Math.abs(other.line - line) <= NEARBY,
    );
    if (others.length === 0 || !/^\s/.test(source)) return [];
    const other = random.pick(others).text;
    // The two names must be used alike. A compiler would refuse a table in place of a number, or a
    // function in place of a variable.
    const useOf = (word: string): string =>
      ["[", "(", ".", "-"]
        .filter((next) => new RegExp(`\\b${word} ?\\${next}[^ -]`).test(text))
        .join() + new RegExp(`[.>]${word}\\b`).test(text);
    if (useOf(name) !== useOf(other)) return [];
    const changed = source.replace(new RegExp(`\\b${name}\\b`), other);
    const description = `${name} becomes ${other} in ${source.trim()}`;
    return [
      { sort: "wrong name", line, description, text: lines.with(line - 1, changed).join("\n") },
    ];
  });
}

/** Yields slips of each sort in turn, in an order that depends only on the seed. */
export function* slipsIn(solution: SourceFile, judge: Judge, seed: string): Generator<Slip> {
  const random = new Random(`${seed} ${solution.name}`);
  const mutants = mutantsOf(solution, { ...judge, mutationsOf: undefined })
    .filter(({ description }) => !description.endsWith(" removed"))
    .map((mutation): Slip => ({ ...mutation, sort: "wrong operator, value or order" }));
  const piles = [mutants, missingStatements(solution), mutants, wrongNames(solution, random)];
  while (piles.some((pile) => pile.length > 0)) {
    for (const pile of piles) yield* pile.splice(random.below(Math.max(1, pile.length)), 1);
  }
}

/**
 * Makes mutants of a correct kernel that imitate design mistakes: a variable with the wrong
 * lifetime, or one situation that the kernel overlooks.
 */
import type { Mutation } from "#grading";
import { MAXPROCS, formatWithCommas, languageOf, type SourceFile } from "#umix";

/**
 * Matches the definition of MySwitchContext up to the opening brace of its body, and captures the
 * parameter's name. It accepts old-style C parameters too.
 */
const FUNCTION_HEAD =
  /\bMySwitchContext\b[^(;]{0,40}\(\s{0,40}(?:int\s{1,40})?(\w{1,80})\b[^{};]{0,200}(?:;\s{0,40})?\{/;
const DECLARATION = /^([ \t]*)((?:static|let|var|int) [^(){};]{1,400};)/gm;

const lineAt = (text: string, offset: number): number => text.slice(0, offset).split("\n").length;

/**
 * Returns one mutant for each declaration. A static or module-level variable becomes a local, and a
 * local becomes static or module-level.
 */
function lifetimeMutations(text: string, bodyOffset: number, isC: boolean): Mutation[] {
  return [...text.matchAll(DECLARATION)].map(
    ({ 0: whole, 1: indent, 2: declaration = "", index }) => {
      const isLocal = indent !== "" && !declaration.startsWith("static");
      const before = text.slice(0, index);
      const after = text.slice(index + whole.length);
      const local = declaration.replace(/^static /, "");
      const insertAt = index < bodyOffset ? bodyOffset - whole.length : bodyOffset;
      const withoutDeclaration = before + after;
      const withStaticLifetime = isC
        ? `${before}static ${declaration}${after}`
        : declaration + withoutDeclaration;
      return {
        line: lineAt(text, index),
        description: `${declaration} made ${isLocal ? (isC ? "static" : "module-level") : "a local"}`,
        text: isLocal
          ? withStaticLifetime
          : withoutDeclaration.slice(0, insertAt) + local + withoutDeclaration.slice(insertAt),
      };
    },
  );
}

function skippedSwitchMutations(
  text: string,
  bodyOffset: number,
  parameterName: string,
  isC: boolean,
): Mutation[] {
  const current = isC ? "GetCurProc ()" : "mutantCurrent()";
  const prelude = isC
    ? "static int mutantCalls;\n"
    : 'import { GetCurProc as mutantCurrent } from "umix/kernel"; let mutantCalls = 0;';
  const pids = Array.from({ length: MAXPROCS }, (_, index) => index + 1);
  const situations = [
    ["on a yield to oneself", `${parameterName} == ${current}`],
    ...pids.flatMap((pid) => [
      [`on a switch to pid ${pid}`, `${parameterName} == ${pid}`],
      [`when pid ${pid} yields to itself`, `${parameterName} == ${pid} && ${current} == ${pid}`],
    ]),
    ["on a switch from pid 9 to pid 4", `${current} == 9 && ${parameterName} == 4`],
    ...[256, 16_384].map((count) => [
      `on switch ${formatWithCommas(count)}`,
      `++mutantCalls == ${count}`,
    ]),
  ];
  return situations.map(([when, condition]) => ({
    line: lineAt(text, bodyOffset),
    description: `returns 0 without switching ${when}`,
    text: `${prelude}${text.slice(0, bodyOffset)}if (${condition}) return 0;${text.slice(bodyOffset)}`,
  }));
}

export function designMutations({ name, text }: SourceFile): Mutation[] {
  const head = FUNCTION_HEAD.exec(text);
  const parameter = head?.[1];
  if (head === null || parameter === undefined) return [];
  const bodyOffset = head.index + head[0].length;
  const isC = languageOf(name) === "c";
  return [
    ...lifetimeMutations(text, bodyOffset, isC),
    ...skippedSwitchMutations(text, bodyOffset, parameter, isC),
  ];
}

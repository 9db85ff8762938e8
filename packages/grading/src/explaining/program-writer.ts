/**
 * Generates a C or TypeScript program that reproduces a failing run, with a function for each
 * process.
 */
import type { Language } from "#umix";

export interface WrittenProgram {
  fileName: string;
  source: string;
  /** The processes' functions alone, without the opening comment, the imports and the helpers. */
  excerpt: string;
}

/** The source of a helper function that the processes call, in each language. */
export type RoutineSource = Record<Language, string>;

interface Parts {
  comment: readonly string[];
  /** The system calls that a program in TypeScript must import. */
  imports: string[];
  routines: RoutineSource[];
}

/** Statements are folded into a loop only if they occur at least this many times in a row. */
const MIN_ITERATIONS = 4;
/** The maximum number of statements in the body of such a loop. */
const MAX_LOOP_BODY_LENGTH = 4;

export function failingProgramFileName(language: Language): string {
  return language === "c" ? "smallest-failure.c" : "smallest-failure.ts";
}

/**
 * Finds a sequence of statements that begins at `start` and repeats. `period` is its length, and
 * `iterations` is how many times it occurs. Both are 1 if nothing repeats often enough.
 */
function repetitionAt(
  statements: readonly string[],
  start: number,
): { period: number; iterations: number } {
  for (let period = 1; period <= MAX_LOOP_BODY_LENGTH; period++) {
    let end = start + period;
    while (end < statements.length && statements[end] === statements[end - period]) end++;
    const iterations = Math.floor((end - start) / period);
    if (iterations >= MIN_ITERATIONS) return { period, iterations };
  }
  return { period: 1, iterations: 1 };
}

const indented = (lines: readonly string[]): string[] => lines.map((line) => `  ${line}`);

/** Returns a function's source, with one statement per line. Repeated statements become loops. */
export function functionOf(
  head: string,
  statements: readonly string[],
  language: Language,
): string {
  const lines: string[] = [];
  for (let start = 0; start < statements.length;) {
    const { period, iterations } = repetitionAt(statements, start);
    const body = statements.slice(start, start + period);
    const loop = `for (${language === "c" ? "int" : "let"} i = 0; i < ${iterations}; i++)`;
    if (iterations === 1) lines.push(...body);
    else if (period === 1) lines.push(`${loop} ${body.join("")}`);
    else lines.push(`${loop} {`, ...indented(body), "}");
    start += period * iterations;
  }
  return lines.length === 0 ? `${head} {}` : [`${head} {`, ...indented(lines), "}"].join("\n");
}

export class ProgramWriter {
  /** The statements of each function, by the function's name. */
  readonly #functions = new Map<string, string[]>([["Main", []]]);
  readonly #functionNameByPid = new Map([[1, "Main"]]);

  /**
   * Appends a statement to the function of process `pid`. The statement must be valid in both
   * languages.
   */
  add(pid: number, statement: string): void {
    this.#functions.get(this.#functionNameByPid.get(pid) ?? "")?.push(statement);
  }

  /**
   * Makes `parent` start `child`, which gets a new function. The helper functions given to `write`
   * must then include `spawn`.
   */
  fork(parent: number, child: number): void {
    const name = `process${child}${this.#functionNameByPid.has(child) ? `Reused${this.#functions.size}` : ""}`;
    this.add(parent, `spawn(${name});`);
    this.#functionNameByPid.set(child, name);
    this.#functions.set(name, []);
  }

  write(language: Language, parts: Parts): WrittenProgram {
    const comment = parts.comment.map((line) => `// ${line}`).join("\n");
    const routines = parts.routines.map((routine) => routine[language]);
    const functions = [...this.#functions].map(([name, statements]) => {
      const head =
        language === "c"
          ? `void ${name}(void)`
          : `${name === "Main" ? "export " : ""}function ${name}(): void`;
      return functionOf(head, statements, language);
    });
    const paragraphs =
      language === "c"
        ? [comment, '#include "umix.h"', ...routines, ...this.#prototypes(), ...functions]
        : [comment, ...importOf(parts.imports), ...functions, ...routines];
    return {
      fileName: failingProgramFileName(language),
      source: `${paragraphs.join("\n\n")}\n`,
      excerpt: functions.join("\n"),
    };
  }

  /** Returns a paragraph that declares the children's functions, if there are any. */
  #prototypes(): string[] {
    const children = [...this.#functions.keys()].slice(1);
    return children.length === 0 ? [] : [children.map((name) => `void ${name}(void);`).join("\n")];
  }
}

function importOf(calls: readonly string[]): string[] {
  return calls.length === 0 ? [] : [`import { ${calls.join(", ")} } from "umix/user";`];
}

/**
 * Looks for hidden tests and solutions in the kit, which every student gets. Files are compared by
 * content, since a copy may have any name.
 */
import { readSource } from "#compiler/source";
import { languageOf, tokensOf, withoutComments, type Kind, type SourceFile } from "#umix";
import type { Grader } from "../grader/grader.ts";
import { KIT_FOLDER, buildKit } from "../kit/build-kit.ts";

const LOOKS_LIKE_C = /^[ \t]*(#\s*include|(static\s+)?(int|void)\s+\w)/m;

const withoutSpaces = (text: string): string => text.replace(/\s/g, "");

/** Returns the text between each pair of fences in Markdown. */
function codeBlocksIn(page: string): string[] {
  const blocks: string[] = [];
  let open: { fence: string; lines: string[] } | null = null;
  for (const line of page.split("\n")) {
    const fence = /^(?:```|~~~)/.exec(line)?.[0];
    if (open === null) open = fence ? { fence, lines: [] } : null;
    else if (fence === open.fence) {
      blocks.push(open.lines.join("\n"));
      open = null;
    } else open.lines.push(line);
  }
  return blocks;
}

/**
 * Returns the code in `text` that might be a solution: its Markdown code blocks, or else the whole
 * text. Each piece of code is given a file name whose extension selects its language.
 */
function possibleSolutionsIn(text: string, { entryPoints }: Kind): SourceFile[] {
  // Only code that seems to define the first function which the assignment requires is worth
  // compiling to see whether it is a solution.
  const hasEntryPoint = (code: string): boolean => {
    const texts = tokensOf(code).map(({ text }) => text);
    const at = texts.findIndex((name) => name === entryPoints[0]?.name);
    return at >= 0 && texts.includes("{", at);
  };
  const blocks = codeBlocksIn(text).filter(hasEntryPoint);
  return (blocks.length > 0 ? blocks : [text].filter(hasEntryPoint)).map((code) => ({
    name: LOOKS_LIKE_C.test(withoutComments(code)) ? "kernel.c" : "kernel.ts",
    text: code,
  }));
}

/** Returns whether `text` contains `program`, ignoring comments and white space. */
function containsCopy(text: string, program: string): boolean {
  const code = withoutSpaces(withoutComments(program));
  return (
    withoutSpaces(withoutComments(text)).includes(code) ||
    withoutSpaces(text).includes(withoutSpaces(program))
  );
}

export async function findSecretsInKit(
  grader: Grader,
  isSolution: (kernel: SourceFile) => Promise<boolean>,
  canCompileC: boolean,
): Promise<string[]> {
  const { tests, judge } = grader;
  const hidden = tests.flatMap(({ visibility, source }) =>
    visibility === "hidden" && "file" in source ? source.file : [],
  );
  const leaks = new Set<string>();
  for (const [path, stored] of buildKit(grader)) {
    const name = `${KIT_FOLDER}/${path}`;
    const source = readSource(name, new TextEncoder().encode(stored));
    const text = source.ok ? source.file.text : stored;
    for (const test of hidden.filter((program) => containsCopy(text, program.text))) {
      const what = test.name === name ? "is a hidden test" : `holds the hidden test ${test.name}`;
      leaks.add(
        `${name} ${what}, but is in the students' kit. Remove the test from the kit, or make it public.`,
      );
    }
    for (const kernel of possibleSolutionsIn(text, judge.kind)) {
      if (languageOf(kernel.name) === "c" && !canCompileC) continue;
      if (await isSolution(kernel))
        leaks.add(
          `${name} contains a working solution, and is in the students' kit. Remove the solution.`,
        );
    }
  }
  return [...leaks];
}

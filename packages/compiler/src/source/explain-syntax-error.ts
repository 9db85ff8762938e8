import { languageOf, type Diagnostic, type SourceFile } from "#umix";

/** A common mistake that causes a syntax error, such as a curly quote. */
interface CommonMistake {
  pattern: RegExp;
  message(found: string): string;
  hint: string;
  /**
   * If this is true, a match anywhere in the file explains the error. Otherwise the match must be
   * on the error's line.
   */
  anywhere: boolean;
  onlyInLanguage?: "typescript" | "c";
}

const COMMON_MISTAKES: CommonMistake[] = [
  {
    pattern: /^(<{7}|>{7})(?= |$)|^={7}$/,
    message: () => "This is a merge conflict marker, left by git.",
    hint: "Keep one of the two versions, and delete the lines <<<<<<<, ======= and >>>>>>>.",
    anywhere: true,
  },
  {
    pattern: /^ *(# *(include|define)\b|(static +)?(int|void) +[A-Z]\w* *\()/,
    message: () => "This is C, but the file's name says TypeScript.",
    hint: "If your course accepts C, give the file a name that ends in .c. If not, write it in TypeScript.",
    anywhere: true,
    onlyInLanguage: "typescript",
  },
  {
    pattern: /^(import\b.*\bfrom\b|export +function\b)/,
    message: () => "This is TypeScript, but the file's name says C.",
    hint: "Give the file a name that ends in .ts.",
    anywhere: true,
    onlyInLanguage: "c",
  },
  {
    pattern: /^```/,
    message: () => "These backticks are Markdown, pasted along with the code.",
    hint: "Delete each line that starts with ```.",
    anywhere: true,
  },
  {
    // eslint-disable-next-line no-control-regex
    pattern: /\x1b\[[\d;]*m/,
    message: () => "This is a terminal's colour code, saved along with the text.",
    hint: "Use the original file. This one seems to be a copy of a command's output.",
    anywhere: false,
  },
  {
    pattern: /[“”„‘’‚]/,
    message: (found) => `${found} is a curly quote, and code needs straight ones.`,
    hint: "Type it again as \" or '. Word processors, slides and chat programs curl quotes.",
    anywhere: false,
  },
  {
    pattern: /[‐-―−]/,
    message: (found) => `${found} is a dash, not a minus sign.`,
    hint: "Replace it with the minus sign (-) on your keyboard.",
    anywhere: false,
  },
  {
    pattern: /[\uff01-\uff5e]/,
    message: (found) => `${found} is a full-width character.`,
    hint: "Switch your keyboard to English, and type it again.",
    anywhere: false,
  },
  {
    pattern: /(?<![\w$.])static +(int|let|var|const)\b/,
    message: () => "TypeScript has no static variables inside a function.",
    hint: "Declare it with let outside any function: there is then one copy, as with C's static.",
    anywhere: false,
    onlyInLanguage: "typescript",
  },
  {
    pattern: /(?<![\w$.])(int|char|long|bool)(?= +[A-Za-z_]\w* *[=;,)[])/,
    message: (found) => `${found} is how C declares a variable, and this file is TypeScript.`,
    hint: "Write `let count = 0;` for a variable, and `p: number` for a parameter.",
    anywhere: false,
    onlyInLanguage: "typescript",
  },
];

/**
 * This matches comments and one-line strings. An unclosed comment or string matches too. Otherwise
 * the pattern would rescan from every opener, in quadratic time.
 */
const NOT_CODE = /\/\/.*|\/\*[^]*?(?:\*\/|$)|"(?:[^"\\\n]|\\.)*"?|'(?:[^'\\\n]|\\.)*'?/g;
const MAX_SEARCHED_LINE_LENGTH = 1000;

/**
 * If one of the common mistakes in COMMON_MISTAKES explains a syntax error, returns a diagnostic
 * that names that mistake. Otherwise returns `error`.
 */
export function explainSyntaxError(file: SourceFile, error: Diagnostic): Diagnostic {
  const lines = file.text.replace(NOT_CODE, blankOut).split("\n");
  for (const mistake of COMMON_MISTAKES) {
    if (mistake.onlyInLanguage !== undefined && mistake.onlyInLanguage !== languageOf(file.name))
      continue;
    for (const [index, line] of lines.entries()) {
      if (!mistake.anywhere && index + 1 !== error.position?.line) continue;
      const found = mistake.pattern.exec(
        line.slice(0, MAX_SEARCHED_LINE_LENGTH).replaceAll("\t", " "),
      );
      if (found === null) continue;
      const text = found[0].trimStart();
      const indent = found[0].length - text.length;
      return {
        code: error.code,
        message: mistake.message(text),
        hint: mistake.hint,
        position: { line: index + 1, column: found.index + indent + 1 },
        length: text.length,
      };
    }
  }
  return error;
}

/**
 * Replaces a comment or a string with spaces. An unclosed string is kept, because it may end in a
 * curly quote that must be found.
 */
function blankOut(text: string): string {
  const isUnclosedString = /^["']/.test(text) && !text.endsWith(text.charAt(0));
  return isUnclosedString ? text : text.replace(/[^\n]/g, " ");
}

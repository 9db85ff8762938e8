import type { Kit } from "#protocol";
import type { Language } from "#umix";

const C_FOLDER = "c";

/**
 * Returns the starter kit's files for one language, by name. A kit has the TypeScript files at its
 * top level, and the C files in the folder c/.
 */
export function filesInLanguage(files: Kit["files"], language: Language): Kit["files"] {
  const prefix = `${C_FOLDER}/`;
  const entries = Object.entries(files)
    .filter(([path]) => path.startsWith(prefix) === (language === "c"))
    .map(([path, text]) => [language === "c" ? path.slice(prefix.length) : path, text] as const);
  return Object.fromEntries(entries);
}

/**
 * Compares two texts. It ignores what editors change automatically: line endings, a byte-order
 * mark, and white space at the end of the text.
 */
export function isSameText(one: string, other: string | undefined): boolean {
  const plain = (text: string): string =>
    text
      .replace(/^\ufeff/, "")
      .replace(/\r+\n?/g, "\n")
      .trimEnd();
  return other !== undefined && plain(one) === plain(other);
}

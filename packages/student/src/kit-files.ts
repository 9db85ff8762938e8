import type { Kit } from "#protocol";
import type { Language } from "#umix";

const C_FOLDER = "c";

/** A grader's kit has TypeScript at the top, and C in a folder of its own. */
export function filesInLanguage(files: Kit["files"], language: Language): Kit["files"] {
  const prefix = `${C_FOLDER}/`;
  const entries = Object.entries(files)
    .filter(([path]) => path.startsWith(prefix) === (language === "c"))
    .map(([path, text]) => [language === "c" ? path.slice(prefix.length) : path, text] as const);
  return Object.fromEntries(entries);
}

/** Editors change line ends, and add a byte-order mark, without being asked. */
export function isSameText(one: string, other: string | undefined): boolean {
  const plain = (text: string): string =>
    text
      .replace(/^\ufeff/, "")
      .replace(/\r+\n?/g, "\n")
      .trimEnd();
  return other !== undefined && plain(one) === plain(other);
}

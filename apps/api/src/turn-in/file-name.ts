import { languageOf } from "#engine";
import type { Assignment } from "#protocol";
import { Refusal } from "../refusal.ts";

type Language = Assignment["languages"][number];

const LANGUAGE_NAMES: Record<Language, string> = { typescript: "TypeScript (.ts)", c: "C (.c)" };

/**
 * Even at four bytes for each character, a name of this length fits a file system's limit of 255
 * bytes.
 */
const MAX_FILE_NAME_LENGTH = 60;

/**
 * Returns a name that is safe to store, show and unpack. A long name loses its first characters,
 * because its extension determines the language.
 */
export function sanitiseFileName(given: string): string {
  // A form sends a quotation mark as %22, and line ends as %0D and %0A.
  const visible = given
    .toWellFormed()
    .replace(/%(22|0D|0A)/g, "_")
    .replace(/[\p{Control}\p{Format}/\\:*?"<>|]/gu, "_");
  const name = [...visible.trim()].slice(-MAX_FILE_NAME_LENGTH).join("");
  return /^\.*$/.test(name) ? "unnamed.ts" : name;
}

export function requireAcceptedLanguage(
  fileName: string,
  { name, languages }: Assignment,
): Language {
  const language = languageOf(fileName);
  if (languages.includes(language)) return language;
  const accepted = languages.map((other) => LANGUAGE_NAMES[other]).join(" or ");
  throw new Refusal("invalid", `${name} accepts only ${accepted}, so it cannot take ${fileName}.`);
}

/** Users' text stays text: nothing in it may move the cursor, set a colour or reorder a line. */

const UNSAFE = /[\p{Cc}\p{Cs}\u2028\u2029\p{Bidi_Control}]/gu;
const SHORT_FORMS: Record<string, string> = { "\n": "\\n", "\r": "\\r", "\t": "\\t" };

function spell(character: string): string {
  const code = character.charCodeAt(0);
  const digits = code.toString(16).padStart(code < 256 ? 2 : 4, "0");
  return SHORT_FORMS[character] ?? `\\${code < 256 ? "x" : "u"}${digits}`;
}

/** Keeps newlines and tabs. */
export function escapeText(text: string): string {
  return text.replace(UNSAFE, (found) => (found === "\n" || found === "\t" ? found : spell(found)));
}

/** For a name, a cell or anything else that must stay on its line. */
export function escapeLine(text: string): string {
  return text.replace(UNSAFE, spell);
}

/** JSON itself lets DEL, the C1 controls and the marks that reorder text through. The value is kept. */
export function escapeJson(json: string): string {
  const spellUnit = (unit: string): string =>
    `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`;
  return json.replace(UNSAFE, spellUnit);
}

/** For a file's name in a command that the reader is to type. */
export function shellWord(text: string): string {
  return /^[\w./:@-]+$/.test(text) ? text : `'${escapeLine(text).replaceAll("'", "'\\''")}'`;
}

/**
 * Escapes users' text, so that it cannot move a terminal's cursor, set a colour or reorder a line.
 */

const UNSAFE = /[\p{Cc}\p{Cs}\u2028\u2029\p{Bidi_Control}]/gu;
const SHORT_FORMS: Record<string, string> = { "\n": "\\n", "\r": "\\r", "\t": "\\t" };

function escapeCharacter(character: string): string {
  const code = character.charCodeAt(0);
  const digits = code.toString(16).padStart(code < 256 ? 2 : 4, "0");
  return SHORT_FORMS[character] ?? `\\${code < 256 ? "x" : "u"}${digits}`;
}

/** Escapes control characters, except for newlines and tabs. */
export function escapeText(text: string): string {
  return text.replace(UNSAFE, (found) =>
    found === "\n" || found === "\t" ? found : escapeCharacter(found),
  );
}

/**
 * Escapes all control characters, for text that must stay on one line, such as a name or a table's
 * cell.
 */
export function escapeLine(text: string): string {
  return text.replace(UNSAFE, escapeCharacter);
}

/**
 * Escapes the characters that `JSON.stringify` leaves as they are: DEL, the C1 controls and the
 * bidirectional marks. `json` must be on one line. The result parses to the same value.
 */
export function escapeJson(json: string): string {
  const toUnicodeEscape = (character: string): string =>
    `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
  return json.replace(UNSAFE, toUnicodeEscape);
}

/** Quotes text for a shell, for use in a command that the user will copy. */
export function shellQuote(text: string): string {
  return /^[\w./:@-]+$/.test(text) ? text : `'${escapeLine(text).replaceAll("'", "'\\''")}'`;
}

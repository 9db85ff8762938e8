/** Why `text` cannot be an email address, as a sentence. Null if it can be one. */
export function whyNotAnEmail(text: string): string | null {
  if (/^[^\s@,;]+@[^\s@,;]+$/.test(text)) return null;
  return `${JSON.stringify(text)} is not an email address. One looks like ana@example.edu.`;
}

/** Returns a sentence that says why `text` cannot be an email address, or null if it can be one. */
export function whyNotAnEmail(text: string): string | null {
  if (/^[^\s@,;]+@[^\s@,;]+$/.test(text)) return null;
  return `${JSON.stringify(text)} is not an email address. An address looks like ana@example.edu.`;
}

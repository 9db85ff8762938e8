const LONGEST_QUOTATION = 60;
/** Making a formatter is slow, and a class's grades need thousands of lists. */
const LIST_FORMAT = new Intl.ListFormat("en-GB");

/** `count(1, "day")` is "1 day", and `count(1200, "day")` is "1,200 days". */
export function count(amount: number, noun: string): string {
  return `${amount.toLocaleString("en-US")} ${noun}${amount === 1 ? "" : "s"}`;
}

/** Quotes a user's text for a message. It is shortened, and its control characters are escaped. */
export function quote(text: string): string {
  const isLong = text.length > LONGEST_QUOTATION;
  return JSON.stringify(isLong ? `${text.slice(0, LONGEST_QUOTATION)}…` : text);
}

/** Joins the first `maxNames` names with commas, and says how many more there are. */
export function listSome(names: readonly string[], most = 20): string {
  const named = names.slice(0, most).join(", ");
  return names.length > most ? `${named} and ${names.length - most} more` : named;
}

/** `listAll(["a", "b", "c"])` is "a, b and c". */
export function listAll(names: readonly string[]): string {
  return LIST_FORMAT.format(names);
}

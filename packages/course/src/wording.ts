const MAX_QUOTE_LENGTH = 60;
/** Making a formatter is slow, and a class's grades need thousands of lists. */
const LIST_FORMAT = new Intl.ListFormat("en-GB");

/** `count(1, "day")` is "1 day", and `count(1200, "day")` is "1,200 days". */
export function count(amount: number, noun: string): string {
  return `${amount.toLocaleString("en-US")} ${noun}${amount === 1 ? "" : "s"}`;
}

/** Quotes a user's text for a message. It is shortened, and its control characters are escaped. */
export function quote(text: string): string {
  const isLong = text.length > MAX_QUOTE_LENGTH;
  return JSON.stringify(isLong ? `${text.slice(0, MAX_QUOTE_LENGTH)}…` : text);
}

/** Joins the first `maxNames` names with commas, and says how many more there are. */
export function formatTruncatedList(names: readonly string[], maxNames = 20): string {
  const joined = names.slice(0, maxNames).join(", ");
  return names.length > maxNames ? `${joined} and ${names.length - maxNames} more` : joined;
}

/** `listAll(["a", "b", "c"])` is "a, b and c". */
export function listAll(names: readonly string[]): string {
  return LIST_FORMAT.format(names);
}

const foldCaseAndAccents = (text: string): string =>
  text
    .normalize("NFKD")
    .replace(/\p{Mark}/gu, "")
    .toLowerCase();

interface Searchable {
  name: string;
  login: string;
  email: string | null;
  studentId: string | null;
}

/**
 * Returns a predicate that is true if every word of `query` occurs in the person's name, login,
 * email or student id, ignoring case and accents.
 */
export function personMatcher(query: string): (person: Searchable) => boolean {
  const words = foldCaseAndAccents(query)
    .split(/[\s,]+/)
    .filter((word) => word !== "");
  if (words.length === 0) return () => true;
  return ({ name, login, email, studentId }) => {
    const text = foldCaseAndAccents([name, login, email, studentId].join(" "));
    return words.every((word) => text.includes(word));
  };
}

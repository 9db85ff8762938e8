import type { Person } from "#protocol";

/** Whether one letter was added, dropped or changed, or two were swapped. */
function isOneSlipFrom(one: string, other: string): boolean {
  let start = 0;
  while (start < one.length && one[start] === other[start]) start++;
  const a = one.slice(start);
  const b = other.slice(start);
  const swapped = a.charAt(1) + a.charAt(0) + a.slice(2);
  return a.slice(1) === b || a === b.slice(1) || a.slice(1) === b.slice(1) || swapped === b;
}

/** Who may be meant by a word, in lower case, that is nobody's login. */
export function likelyPeople(typed: string, people: readonly Person[]): Person[] {
  const named = people.filter(({ name, email, studentId }) =>
    [email, studentId, ...name.split(" ")].some((detail) => detail?.toLowerCase() === typed),
  );
  return named.length > 0 ? named : people.filter(({ login }) => isOneSlipFrom(typed, login));
}

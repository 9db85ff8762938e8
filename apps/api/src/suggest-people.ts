import type { Person } from "#protocol";
import { distance } from "fastest-levenshtein";

const sortedLettersOf = (word: string): string => [...word].sort().join("");

/**
 * Returns whether one letter was added, dropped, changed or moved, or two were swapped. Moving and
 * swapping count as two edits, and are recognised by the words having the same letters.
 */
function isOneTypoFrom(typed: string, login: string): boolean {
  const edits = distance(typed, login);
  return edits === 1 || (edits === 2 && sortedLettersOf(typed) === sortedLettersOf(login));
}

/**
 * Returns the people whom a mistyped login may refer to: those whose email, student id or part of a
 * name equals `typed`, or else those whose login is one typo away. `typed` must be in lower case,
 * and must not be anyone's login.
 */
export function suggestPeopleFor(typed: string, people: readonly Person[]): Person[] {
  const exactMatches = people.filter(({ name, email, studentId }) =>
    [email, studentId, ...name.split(" ")].some((field) => field?.toLowerCase() === typed),
  );
  return exactMatches.length > 0
    ? exactMatches
    : people.filter(({ login }) => isOneTypoFrom(typed, login));
}

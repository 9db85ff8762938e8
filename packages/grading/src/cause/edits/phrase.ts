/**
 * A piece of source text that an edit might use. A higher weight means that it is likelier to be
 * right.
 */
export interface Phrase {
  text: string;
  weight: number;
}

export function likeliest(phrases: readonly Phrase[], most: number): Phrase[] {
  return phrases.toSorted((one, other) => other.weight - one.weight).slice(0, most);
}

/** Removes phrases with the same text, and keeps the greatest weight of each. */
export function deduplicated(phrases: Iterable<Phrase>): Phrase[] {
  const weights = new Map<string, number>();
  for (const { text, weight } of phrases)
    weights.set(text, Math.max(weight, weights.get(text) ?? 0));
  return Array.from(weights, ([text, weight]) => ({ text, weight }));
}

export function scaled(phrases: readonly Phrase[], factor: number): Phrase[] {
  return phrases.map(({ text, weight }) => ({ text, weight: weight * factor }));
}

export function withWeight(texts: readonly string[], weight: number): Phrase[] {
  return texts.map((text) => ({ text, weight }));
}

/**
 * A piece of source text that an edit might use. A higher weight means that it is likelier to be
 * right.
 */
export interface Phrase {
  text: string;
  weight: number;
}

export function likeliest<Item extends Phrase>(phrases: readonly Item[], most: number): Item[] {
  return phrases.toSorted((one, other) => other.weight - one.weight).slice(0, most);
}

/** Of phrases with the same text, this keeps the one with the greatest weight. */
export function deduplicated<Item extends Phrase>(phrases: Iterable<Item>): Item[] {
  const best = new Map<string, Item>();
  for (const phrase of phrases) {
    const known = best.get(phrase.text);
    if (known === undefined || phrase.weight > known.weight) best.set(phrase.text, phrase);
  }
  return [...best.values()];
}

export function scaled(phrases: readonly Phrase[], factor: number): Phrase[] {
  return phrases.map(({ text, weight }) => ({ text, weight: weight * factor }));
}

export function withWeight(texts: readonly string[], weight: number): Phrase[] {
  return texts.map((text) => ({ text, weight }));
}

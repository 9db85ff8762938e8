/**
 * A piece of source text that an automatic edit might put into the student's file. A higher weight
 * means that it is likelier to fix the mistake.
 */
export interface Snippet {
  text: string;
  weight: number;
}

export function topByWeight<Item extends Snippet>(
  snippets: readonly Item[],
  limit: number,
): Item[] {
  return snippets.toSorted((one, other) => other.weight - one.weight).slice(0, limit);
}

/** Of snippets with the same text, this keeps the one with the greatest weight. */
export function deduplicated<Item extends Snippet>(snippets: Iterable<Item>): Item[] {
  const best = new Map<string, Item>();
  for (const snippet of snippets) {
    const known = best.get(snippet.text);
    if (known === undefined || snippet.weight > known.weight) best.set(snippet.text, snippet);
  }
  return [...best.values()];
}

export function scaled(snippets: readonly Snippet[], factor: number): Snippet[] {
  return snippets.map(({ text, weight }) => ({ text, weight: weight * factor }));
}

export function withWeight(texts: readonly string[], weight: number): Snippet[] {
  return texts.map((text) => ({ text, weight }));
}

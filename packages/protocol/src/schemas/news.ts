import * as z from "zod";

/** Something that staff have for a student, and that the student has not been shown yet. */
export const newsItemSchema = z.discriminatedUnion("kind", [
  /** A published grade. It is new again when it changes. */
  z.object({ kind: z.literal("grade"), id: z.string() }),
  z.object({
    kind: z.literal("comment"),
    id: z.string(),
    turnIn: z.object({ id: z.string(), number: z.int() }),
  }),
  /** A message of staff in a regrade request. */
  z.object({ kind: z.literal("answer"), id: z.string(), requestId: z.int() }),
]);
export type NewsItem = z.infer<typeof newsItemSchema>;

/**
 * Returns the words that both the pages and the terminal show. Items that are read in the same
 * place, such as two comments on one turn-in, get the same words.
 */
export function describeNews(item: NewsItem): string {
  switch (item.kind) {
    case "grade":
      return "New grade";
    case "comment":
      return `New comment on turn-in ${item.turnIn.number}`;
    case "answer":
      return `New answer to request ${item.requestId}`;
  }
}

/** Keeps one item for each place in which there is something new to read. */
export function distinctNews(news: readonly NewsItem[]): NewsItem[] {
  return [...new Map(news.map((item) => [describeNews(item), item])).values()];
}

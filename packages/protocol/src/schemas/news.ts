import * as z from "zod";

/** A grade, a comment or a reply from staff that the student has not been shown yet. */
export const newsItemSchema = z.discriminatedUnion("kind", [
  /** A published grade. It counts as unread again when it changes. */
  z.object({ kind: z.literal("grade"), id: z.string() }),
  z.object({
    kind: z.literal("comment"),
    id: z.string(),
    turnIn: z.object({ id: z.string(), number: z.int() }),
  }),
  /** A message that staff wrote in the student's regrade request. */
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

/** Keeps one item for each grade, turn-in or regrade request that has something unread. */
export function distinctNews(news: readonly NewsItem[]): NewsItem[] {
  return [...new Map(news.map((item) => [describeNews(item), item])).values()];
}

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
  /** A reply from staff to the student's regrade request. */
  z.object({ kind: z.literal("answer"), id: z.string(), requestId: z.int() }),
]);
export type NewsItem = z.infer<typeof newsItemSchema>;

/**
 * Returns the item's label, for both the dashboard and the command line. Items about the same
 * grade, turn-in or regrade request, such as two comments on one turn-in, get the same label.
 */
export function describeNews(item: NewsItem): string {
  switch (item.kind) {
    case "grade":
      return "New grade";
    case "comment":
      return `New comment on turn-in ${item.turnIn.number}`;
    case "answer":
      return `New reply to regrade request ${item.requestId}`;
  }
}

/** Keeps one item for each grade, turn-in or regrade request that has something unread. */
export function distinctNews(news: readonly NewsItem[]): NewsItem[] {
  return [...new Map(news.map((item) => [describeNews(item), item])).values()];
}

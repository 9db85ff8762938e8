/**
 * Shows a student their notifications, which the API calls news: a published grade, a comment, or a
 * reply to a regrade request (the kind "answer"). An item counts as seen once a command or a page
 * has shown it.
 */
import {
  describeNews,
  distinctNews,
  type Client,
  type NewsItem,
  type StudentAssignment,
} from "#protocol";
import { escapeLine } from "../../../terminal/escape.ts";
import { style } from "../../../terminal/style.ts";
import { timeoutOption } from "./timeout.ts";

function commandThatShows(item: NewsItem, assignment: string): string {
  switch (item.kind) {
    case "grade":
      return `umix status -a ${assignment}`;
    case "comment":
      return `umix history ${item.turnIn.number} -a ${assignment}`;
    case "answer":
      return `umix requests show ${item.requestId}`;
  }
}

/**
 * Returns a line for each item of news. `isShown` says whether this command also prints that item
 * in full.
 */
export function formatNews(
  { assignment, news = [] }: StudentAssignment,
  isShown: (item: NewsItem) => boolean,
): string[] {
  return distinctNews(news).map((item) => {
    const where = isShown(item) ? "below" : commandThatShows(item, assignment.name);
    return `${style.yellow(`* ${describeNews(item)}`)}: see ${escapeLine(where)}`;
  });
}

/**
 * Tells the server which items were shown. If the request fails, they are shown as unread again,
 * which does no harm.
 */
export async function markNewsSeen(
  client: Client,
  { assignment, news = [] }: StudentAssignment,
  isShown: (item: NewsItem) => boolean,
): Promise<void> {
  const ids = news.filter(isShown).map(({ id }) => id);
  if (ids.length === 0) return;
  const params = { assignment: assignment.name };
  await client.markNewsSeen({ params, body: { ids }, ...timeoutOption(5) }).catch(() => null);
}

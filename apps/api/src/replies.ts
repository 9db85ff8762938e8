/**
 * Decides whether a reply resolves or reopens a regrade request, and which warnings its sender
 * gets.
 */
import type { RequestMessage } from "#protocol";
import type { StoredRequest } from "#store";

interface Reply {
  text?: string;
  /** How the sender wants to change the request's status. */
  change?: "resolve" | "reopen";
  /** The id of the last message that the sender has read. */
  lastSeen?: number;
}

interface ReplyOutcome {
  /** How the request's status changes, or null if it stays the same. */
  change: RequestMessage["change"];
  warnings: string[];
}

function warningsAboutUnseen(
  { messages }: StoredRequest,
  senderId: number,
  reply: Reply,
): string[] {
  const { lastSeen = Infinity } = reply;
  const unseen = messages.filter(({ id, authorId }) => id > lastSeen && authorId !== senderId);
  const authors = new Set(unseen.map(({ author }) => author ?? "Someone"));
  return [...authors].map(
    (author) => `${author} added a message while you were writing. Read their message.`,
  );
}

export function planReply(request: StoredRequest, senderId: number, reply: Reply): ReplyOutcome {
  const { isOpen, personId, name, active } = request;
  const warnings = warningsAboutUnseen(request, senderId, reply);
  const hasUnseen = warnings.length > 0;
  const plan = (change: ReplyOutcome["change"], ...more: string[]): ReplyOutcome => ({
    change,
    warnings: [...warnings, ...more],
  });
  if (!active && reply.text !== undefined) {
    warnings.push(`${name} is no longer in the course, and cannot read this.`);
  }

  // Staff look only at open requests, so any message that a student adds to a resolved request
  // reopens it.
  if (!isOpen && senderId === personId && reply.text !== undefined && reply.change !== "reopen") {
    return plan(
      "reopen",
      "The request had been resolved. Your message has reopened it, so that staff will see it.",
    );
  }
  if (reply.change === undefined) return plan(null);
  if (reply.change === "reopen") {
    return isOpen ? plan(null, "The request was open already.") : plan("reopen");
  }
  if (!isOpen) return plan(null, "The request was resolved already.");
  return hasUnseen
    ? plan(
        null,
        "The request was NOT resolved, because it has a message that you had not read. Read that message, and then resolve the request again.",
      )
    : plan("resolve");
}

/**
 * Returns the warnings for a reply that was sent twice. They include those about unread messages,
 * since the sender never got the server's response to the first attempt.
 */
export function warningsAboutRepeat(
  request: StoredRequest,
  senderId: number,
  reply: Reply,
): string[] {
  return [
    "Your message had arrived already, so it was not added again.",
    ...warningsAboutUnseen(request, senderId, reply),
  ];
}

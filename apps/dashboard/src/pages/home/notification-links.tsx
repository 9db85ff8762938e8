import { Link } from "@tanstack/react-router";
import { BellDot } from "lucide-react";
import type { ReactNode } from "react";
import { describeNews, distinctNews, type NewsItem } from "#protocol";
import { Badge } from "../../ui/badge.tsx";

interface NotificationLinksProps {
  assignment: string;
  /** The student's unread notifications, which the API calls news. */
  news: readonly NewsItem[];
}

/**
 * Shows a badge for each item that the student has not seen yet: a grade, a comment, or staff's
 * reply to a regrade request. Each badge links to the page that shows its item.
 */
export function NotificationLinks({ assignment, news }: NotificationLinksProps): ReactNode {
  if (news.length === 0) return null;
  return (
    <div className="row">
      {distinctNews(news).map((item) => (
        <NotificationLink key={item.id} assignment={assignment} item={item} />
      ))}
    </div>
  );
}

function NotificationLink({ assignment, item }: { assignment: string; item: NewsItem }): ReactNode {
  const badge = (
    <Badge tone="info" icon={BellDot}>
      {describeNews(item)}
    </Badge>
  );
  switch (item.kind) {
    case "grade":
      return (
        <Link to="/assignments/$assignment" params={{ assignment }}>
          {badge}
        </Link>
      );
    case "comment":
      return (
        <Link
          to="/assignments/$assignment/submissions/$id"
          params={{ assignment, id: item.turnIn.id }}
        >
          {badge}
        </Link>
      );
    case "answer":
      return (
        <Link
          to="/assignments/$assignment/requests/$id"
          params={{ assignment, id: String(item.requestId) }}
        >
          {badge}
        </Link>
      );
  }
}

import { useMatches } from "@tanstack/react-router";
import type { ReactNode } from "react";
import type { NewsItem } from "#protocol";
import { useMarkNewsSeen } from "../server/news.ts";
import { useApi } from "../server/queries.ts";
import { useCourse } from "./course.ts";

/**
 * Marks a student's notifications (of a grade, a comment or a reply to a regrade request) as seen
 * when the student is on the page that shows that item. It renders nothing.
 */
export function MarkNewsSeen(): ReactNode {
  const { me, assignment } = useCourse();
  const page = useMatches({ select: (matches) => matches.at(-1) });
  // A standing is one student's turn-ins, deadline, grade and notifications for one assignment.
  const standing = useApi("getStanding", {
    params: { assignment: assignment.name, login: me.person.login },
  });

  function isShown(item: NewsItem): boolean {
    switch (page?.routeId) {
      case "/assignments/$assignment/":
        return item.kind === "grade";
      case "/assignments/$assignment/submissions/$id":
        return item.kind === "comment" && item.turnIn.id === page.params.id;
      case "/assignments/$assignment/requests/$id":
        return item.kind === "answer" && String(item.requestId) === page.params.id;
      default:
        return false;
    }
  }

  useMarkNewsSeen(standing.data, isShown);
  return null;
}

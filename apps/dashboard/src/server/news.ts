import { useEffect } from "react";
import type { NewsItem, StudentAssignment } from "#protocol";
import { client } from "./client.ts";
import { queryClient } from "./queries.ts";

/**
 * Marks as read the student's news (unread grades, comments and replies) for which `isShown` is
 * true. If the request fails, the items stay unread, which does no harm.
 */
export function useMarkNewsSeen(
  standing: StudentAssignment | undefined,
  isShown: (item: NewsItem) => boolean,
): void {
  const assignment = standing?.assignment.name;
  const shown = standing?.news?.filter(isShown) ?? [];
  // The ids are joined into a string, because an array would be a new dependency of the effect at
  // each render.
  const joinedIds = shown.map(({ id }) => id).join("\n");

  useEffect(() => {
    if (assignment === undefined || joinedIds === "") return;
    client.markNewsSeen({ params: { assignment }, body: { ids: joinedIds.split("\n") } }).then(
      () => queryClient.invalidateQueries({ queryKey: ["listOwnStandings"] }),
      () => null,
    );
  }, [assignment, joinedIds]);
}

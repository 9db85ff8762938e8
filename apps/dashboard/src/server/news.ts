import { useEffect } from "react";
import type { NewsItem, Standing } from "#protocol";
import { client } from "./client.ts";
import { queries } from "./queries.ts";

/**
 * Tells the server that the page shows these items, so that they are no longer new anywhere. If it
 * does not answer they stay new, which does no harm.
 */
export function useMarkNewsSeen(
  standing: Standing | undefined,
  isShown: (item: NewsItem) => boolean,
): void {
  const assignment = standing?.assignment.name;
  const shown = standing?.news?.filter(isShown) ?? [];
  // The ids are joined into a string, because an array would be a new dependency of the effect at
  // each render.
  const lines = shown.map(({ id }) => id).join("\n");

  useEffect(() => {
    if (assignment === undefined || lines === "") return;
    client.markNewsSeen({ params: { assignment }, body: { ids: lines.split("\n") } }).then(
      () => queries.invalidateQueries({ queryKey: ["listOwnStandings"] }),
      () => null,
    );
  }, [assignment, lines]);
}

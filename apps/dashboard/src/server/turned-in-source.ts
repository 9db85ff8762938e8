import { skipToken, useQuery } from "@tanstack/react-query";
import type { ApiResponse } from "#protocol";
import { api } from "./api.ts";

/**
 * Returns a turn-in's source text, or undefined while it loads or if no id is given. The text never
 * changes, so it is fetched only once.
 */
export function useTurnedInSource(
  id: string | undefined,
): ApiResponse<"getSubmissionSource"> | undefined {
  return useQuery({
    queryKey: ["turned-in source", id],
    queryFn: id === undefined ? skipToken : () => api.getSubmissionSource({ params: { id } }),
    staleTime: "static",
  }).data;
}

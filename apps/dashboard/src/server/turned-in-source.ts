import { skipToken, useQuery } from "@tanstack/react-query";
import type { ApiResponse } from "#protocol";
import { api } from "./api.ts";

/**
 * Returns the response that holds a turn-in's source. It is undefined while loading, after a failed
 * request, or if no id is given. The source never changes, so it is fetched only once.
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

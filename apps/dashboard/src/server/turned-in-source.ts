import { skipToken, useQuery } from "@tanstack/react-query";
import type { ApiResponse } from "#protocol";
import { api } from "./api.ts";

/** A turn-in's text never changes, so it is fetched once. It is undefined until then, or with no id. */
export function useTurnedInSource(
  id: string | undefined,
): ApiResponse<"getSubmissionSource"> | undefined {
  return useQuery({
    queryKey: ["turned-in source", id],
    queryFn: id === undefined ? skipToken : () => api.getSubmissionSource({ params: { id } }),
    staleTime: "static",
  }).data;
}

import { useMutation, useQueryClient, type UseMutationResult } from "@tanstack/react-query";

/**
 * Something that changes the course. A grade depends on nearly everything, so whatever is on the
 * screen is loaded afresh afterwards: also after a refusal, which often means that it was stale.
 */
export function useChange<Result, Input = void>(
  change: (input: Input) => Promise<Result>,
): UseMutationResult<Result, Error, Input> {
  const queries = useQueryClient();
  return useMutation({
    mutationFn: change,
    onSettled: () => void queries.invalidateQueries(),
  });
}

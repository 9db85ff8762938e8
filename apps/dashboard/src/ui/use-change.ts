import { useMutation, useQueryClient } from "@tanstack/react-query";
import { useRef } from "react";

interface Change<Input> {
  /** Does nothing while the last one is under way. */
  start: (input: Input) => void;
  isPending: boolean;
  error: Error | null;
  forgetError: () => void;
}

/**
 * Something that changes the course. A grade depends on nearly everything, so whatever is on the
 * screen is loaded afresh afterwards: also after a refusal, which often means that it was stale.
 */
export function useChange<Input = void>(
  change: (input: Input) => Promise<unknown>,
  onError?: (error: Error) => void,
): Change<Input> {
  const queries = useQueryClient();
  // `isPending` is true only from the next render, and a second press can come before that.
  const isUnderWay = useRef(false);
  const { mutate, isPending, error, reset } = useMutation({
    mutationFn: change,
    onSettled: () => {
      isUnderWay.current = false;
      void queries.invalidateQueries();
    },
  });

  function start(input: Input): void {
    if (isUnderWay.current) return;
    isUnderWay.current = true;
    mutate(input, { onError });
  }

  return { start, isPending, error, forgetError: () => error && reset() };
}

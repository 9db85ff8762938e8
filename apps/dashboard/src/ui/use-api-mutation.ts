import { useMutation, useQueryClient } from "@tanstack/react-query";
import { useEffect, useRef } from "react";
import { describeError, hasCode } from "../server/api.ts";
import { createSend, type ChangeResult, type Send } from "../server/send.ts";
import { confirm, Declined } from "./confirmation-dialog.tsx";
import { toastResults, clearResultToast, toastError } from "./toasts.tsx";

interface ApiMutation<Input> {
  /** Starts the change. It does nothing while the previous change is still under way. */
  start: (input: Input) => void;
  isPending: boolean;
  error: Error | null;
  clearError: () => void;
}

interface ApiMutationOptions {
  /** The value that the user saw before editing, for detecting that someone else has changed it. */
  expectedValue?: unknown;
  onError?: (error: Error) => void;
}

/**
 * Runs `performChange`, which changes the course's data through `send`, and shows the server's
 * response. Afterwards all data on the page is refetched, because a grade depends on nearly
 * everything. The data is also refetched if the server refuses the change, since that often means
 * that the page was out of date.
 */
export function useApiMutation<Input = void>(
  performChange: (input: Input, send: Send) => Promise<unknown>,
  { expectedValue, onError }: ApiMutationOptions = {},
): ApiMutation<Input> {
  const queryClient = useQueryClient();
  // `isPending` is true only from the next render, and a second press can come before that.
  const isUnderWay = useRef(false);
  const isMounted = useRef(false);
  useEffect(() => {
    isMounted.current = true;
    return () => {
      isMounted.current = false;
    };
  }, []);
  const { mutate, isPending, error, reset } = useMutation({
    mutationFn: async (input: Input) => {
      const results: ChangeResult[] = [];
      // Each response is shown as it arrives, so nothing that `performChange` does next can hide
      // it.
      const report = (result: ChangeResult): void => {
        results.push(result);
        toastResults(results);
      };
      try {
        await performChange(input, createSend({ report, confirm, seen: expectedValue }));
      } catch (error) {
        if (!(error instanceof Declined)) throw error;
      }
    },
    onError: (error) => {
      // A toast shows the error if the form is gone, or is about to be removed because the
      // assignment has closed.
      const isFormGone = !isMounted.current || hasCode(error, "closed");
      if (isFormGone && !hasCode(error, "unauthenticated")) toastError(describeError(error));
    },
    onSettled: () => {
      isUnderWay.current = false;
      void queryClient.invalidateQueries();
    },
  });

  function start(input: Input): void {
    if (isUnderWay.current) return;
    isUnderWay.current = true;
    clearResultToast();
    mutate(input, { onError });
  }

  return { start, isPending, error, clearError: () => error && reset() };
}

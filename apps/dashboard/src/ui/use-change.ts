import { useMutation, useQueryClient } from "@tanstack/react-query";
import { useEffect, useRef } from "react";
import { describeError, hasCode } from "../server/api.ts";
import { createSend, type Outcome, type Send } from "../server/send.ts";
import { confirm, Declined } from "./question.tsx";
import { announce, clearVerdict, toastError } from "./toasts.tsx";

interface Change<Input> {
  /** Does nothing while the last one is under way. */
  start: (input: Input) => void;
  isPending: boolean;
  error: Error | null;
  forgetError: () => void;
}

interface ChangeOptions {
  /** The value that `work` changes, as the person saw it. They are asked before any other is replaced. */
  seen?: unknown;
  onError?: (error: Error) => void;
}

/**
 * Runs `work`, which changes the course through `send`, and shows what the server answered. A grade
 * depends on nearly everything, so whatever is on the screen is loaded afresh afterwards: also after
 * a refusal, which often means that it was stale.
 */
export function useChange<Input = void>(
  work: (input: Input, send: Send) => Promise<unknown>,
  { seen, onError }: ChangeOptions = {},
): Change<Input> {
  const queries = useQueryClient();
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
      const outcomes: Outcome[] = [];
      // Each answer is shown as it comes, so nothing that `work` does next can hide it.
      const report = (outcome: Outcome): void => {
        outcomes.push(outcome);
        announce(outcomes);
      };
      try {
        await work(input, createSend({ report, confirm, seen }));
      } catch (error) {
        if (!(error instanceof Declined)) throw error;
      }
    },
    onError: (error) => {
      // The form that would show the refusal is gone, or goes when the page learns what has closed.
      const isFormGone = !isMounted.current || hasCode(error, "closed");
      if (isFormGone && !hasCode(error, "unauthenticated")) toastError(describeError(error));
    },
    onSettled: () => {
      isUnderWay.current = false;
      void queries.invalidateQueries();
    },
  });

  function start(input: Input): void {
    if (isUnderWay.current) return;
    isUnderWay.current = true;
    clearVerdict();
    mutate(input, { onError });
  }

  return { start, isPending, error, forgetError: () => error && reset() };
}

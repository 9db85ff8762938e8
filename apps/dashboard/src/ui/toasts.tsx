import { useLocation } from "@tanstack/react-router";
import { X } from "lucide-react";
import { useEffect, useRef, type ReactNode } from "react";
import { describeGradeValue, remarksOn, type ChangedGrade } from "#protocol";
import { pluralise } from "#umix";
import type { ChangeResult } from "../server/send.ts";
import { createSharedValue } from "../shared-value.ts";
import { Notice } from "./notice.tsx";
import "./toasts.css";

interface Toast {
  tone: "good" | "warn" | "bad";
  message: string;
}

const SHOWN_FOR_MS = 5000;
const MAX_GRADE_CHANGES_LISTED = 50;

/** After any of these events, the user is assumed to have seen the current toast. */
const USER_EVENTS = ["pointerdown", "keydown", "popstate"];

const { get: current, set: show, useValue: useToast } = createSharedValue<Toast>();

/**
 * This is called when a request that changes data begins. It removes the previous request's success
 * or error toast, which could be mistaken for this request's. A warning stays, since it is still
 * true.
 */
export function clearResultToast(): void {
  if (current()?.tone !== "warn") show(null);
}

/** Shows an error toast, which stays until it is dismissed or another request changes data. */
export function toastError(message: string): void {
  show({ tone: "bad", message });
}

function describeGradeChanges(changedGrades: ChangedGrade[]): string[] {
  const lines = changedGrades.slice(0, MAX_GRADE_CHANGES_LISTED).map((changedGrade) => {
    const from = describeGradeValue(changedGrade.before);
    const to = describeGradeValue(changedGrade.after);
    const sentence = `The grade of ${changedGrade.login} in ${changedGrade.assignment} went from ${from} to ${to}.`;
    return `${sentence} ${remarksOn(changedGrade)}`.trimEnd();
  });
  if (changedGrades.length <= MAX_GRADE_CHANGES_LISTED) return lines;
  return [
    `${pluralise(changedGrades.length, "grade")} changed. The first ${MAX_GRADE_CHANGES_LISTED} are below, and the audit log lists them all.`,
    ...lines,
  ];
}

/**
 * Shows the results of changes, as the server reported them, in a toast. The toast disappears by
 * itself, unless it has warnings or more than one line about changed grades.
 */
export function toastResults(responses: ChangeResult[]): void {
  const results = responses.map(({ message: result }) => result);
  const warnings = new Set(responses.flatMap((response) => response.warnings));
  const gradeChangeLines = describeGradeChanges(responses.flatMap((response) => response.moves));
  // With many results, as in an import, the warnings come first so that they stay in sight.
  const lines = results.length === 1 ? [...results, ...warnings] : [...warnings, ...results];
  lines.push(...gradeChangeLines);
  const shown: Toast = { tone: warnings.size === 0 ? "good" : "warn", message: lines.join("\n") };
  show(shown);
  const isBrief = shown.tone === "good" && gradeChangeLines.length <= 1;
  if (isBrief) setTimeout(() => current() === shown && show(null), SHOWN_FOR_MS);
}

/**
 * Removes a success or warning toast when the user goes to another page, so that a warning about
 * one student does not stay on the next student's page. An error toast stays, and so does the toast
 * of a request that itself led to the other page.
 */
function useDismissOnNavigation(): void {
  const seen = useRef<Toast | null>(null);
  const { pathname } = useLocation();
  useEffect(() => {
    const listening = new AbortController();
    const options = { capture: true, signal: listening.signal };
    const markSeen = (): void => {
      seen.current = current();
    };
    for (const name of USER_EVENTS) addEventListener(name, markSeen, options);
    return () => listening.abort();
  }, []);
  useEffect(() => {
    if (current()?.tone !== "bad" && current() === seen.current) show(null);
  }, [pathname]);
}

export function Toasts(): ReactNode {
  const shown = useToast();
  useDismissOnNavigation();
  const dismiss = (
    <button type="button" className="button quiet" aria-label="Dismiss" onClick={() => show(null)}>
      <X />
    </button>
  );
  return (
    <div className="toasts" role="status">
      {shown && (
        <Notice tone={shown.tone} action={dismiss}>
          {shown.message}
        </Notice>
      )}
    </div>
  );
}

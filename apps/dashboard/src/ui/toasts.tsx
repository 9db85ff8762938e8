import { useLocation } from "@tanstack/react-router";
import { X } from "lucide-react";
import { useEffect, useSyncExternalStore, type ReactNode } from "react";
import { Notice } from "./notice.tsx";
import "./toasts.css";

interface Toast {
  tone: "good" | "warn" | "bad";
  message: string;
}

const SHOWN_FOR_MS = 5000;

let current: Toast | null = null;
const changes = new EventTarget();

function show(next: Toast | null): void {
  current = next;
  changes.dispatchEvent(new Event("change"));
}

function subscribe(listener: () => void): () => void {
  changes.addEventListener("change", listener);
  return () => changes.removeEventListener("change", listener);
}

/** A success disappears by itself. A warning or an error stays until it is dismissed or replaced. */
export function toast(tone: Toast["tone"], message: string): void {
  const shown = { tone, message };
  show(shown);
  if (tone === "good") setTimeout(() => current === shown && show(null), SHOWN_FOR_MS);
}

/** Says that a change has worked, with any warnings in the server's answer to it. */
export function toastDone(message: string, answer: unknown): void {
  const { warnings = [] } = (answer ?? {}) as { warnings?: string[] };
  toast(warnings.length === 0 ? "good" : "warn", [message, ...warnings].join("\n"));
}

export function Toasts(): ReactNode {
  const shown = useSyncExternalStore(subscribe, () => current);
  // A warning about one student must not stay on the page of the next.
  const { pathname } = useLocation();
  useEffect(() => {
    if (current?.tone === "warn") show(null);
  }, [pathname]);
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

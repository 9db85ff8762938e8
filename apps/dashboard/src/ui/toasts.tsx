import { X } from "lucide-react";
import { useSyncExternalStore, type ReactNode } from "react";
import { Notice } from "./notice.tsx";
import "./toasts.css";

interface Toast {
  tone: "good" | "bad";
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

/** Good news goes by itself. Bad news stays until it is dismissed or replaced. */
export function toast(tone: Toast["tone"], message: string): void {
  const shown = { tone, message };
  show(shown);
  if (tone === "good") setTimeout(() => current === shown && show(null), SHOWN_FOR_MS);
}

export function Toasts(): ReactNode {
  const shown = useSyncExternalStore(subscribe, () => current);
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

import { Check, Copy } from "lucide-react";
import { useRef, useState, type ReactNode } from "react";
import "./copyable.css";

/**
 * Shows a command or a secret, with a button that copies it. `name` says what the text is, for the
 * button's accessible label.
 */
export function Copyable({ text, name }: { text: string; name: string }): ReactNode {
  const code = useRef<HTMLElement>(null);
  const [copied, setCopied] = useState(false);

  async function copy(): Promise<void> {
    try {
      await navigator.clipboard.writeText(text);
      setCopied(true);
    } catch {
      // A page served over plain HTTP has no clipboard API, so the text is selected for the user to
      // copy by hand.
      if (code.current) getSelection()?.selectAllChildren(code.current);
    }
  }

  return (
    <div className="copyable">
      <code ref={code}>{text}</code>
      <button
        type="button"
        className="button quiet"
        aria-label={copied ? "Copied" : `Copy ${name}`}
        onClick={() => void copy()}
        onBlur={() => setCopied(false)}
      >
        {copied ? <Check /> : <Copy />}
      </button>
    </div>
  );
}

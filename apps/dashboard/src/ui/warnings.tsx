import { useState, type ReactNode } from "react";
import { Message } from "./message.tsx";
import { Notice } from "./notice.tsx";
import "./warnings.css";

/**
 * A warning that is longer than this starts collapsed. One warning may list every student in the
 * course.
 */
const LONGEST_UNFOLDED = 320;

function Warning({ text }: { text: string }): ReactNode {
  const [isOpen, setIsOpen] = useState(false);
  const isLong = text.length > LONGEST_UNFOLDED;
  const lastSpace = text.lastIndexOf(" ", LONGEST_UNFOLDED);
  const start = text.slice(0, lastSpace > 0 ? lastSpace : LONGEST_UNFOLDED);
  return (
    <p className="warning">
      <Message>{isLong && !isOpen ? `${start} …` : text}</Message>{" "}
      {isLong && (
        <button
          type="button"
          className="unfold"
          aria-expanded={isOpen}
          onClick={() => setIsOpen(!isOpen)}
        >
          {isOpen ? "Show less" : "Show all"}
        </button>
      )}
    </p>
  );
}

interface WarningsProps {
  of: { warnings?: string[] } | undefined;
  /**
   * Give a title if the warnings are the result of a click. A screen reader then announces them.
   */
  title?: string;
}

/** Shows the warnings in a server response. The command-line tool prints the same ones. */
export function Warnings({ of, title }: WarningsProps): ReactNode {
  if (!of?.warnings?.length) return null;
  return (
    <Notice tone="warn" title={title} role={title === undefined ? undefined : "alert"}>
      {of.warnings.map((text, index) => (
        <Warning key={index} text={text} />
      ))}
    </Notice>
  );
}

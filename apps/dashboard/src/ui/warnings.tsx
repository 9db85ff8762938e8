import { useState, type ReactNode } from "react";
import { Message } from "./message.tsx";
import { Notice } from "./notice.tsx";
import "./warnings.css";

/**
 * A warning that is longer than this starts collapsed. One warning may list every student in the
 * course.
 */
const MAX_UNCOLLAPSED_CHARACTERS = 320;

function Warning({ text }: { text: string }): ReactNode {
  const [isOpen, setIsOpen] = useState(false);
  const isLong = text.length > MAX_UNCOLLAPSED_CHARACTERS;
  const lastSpace = text.lastIndexOf(" ", MAX_UNCOLLAPSED_CHARACTERS);
  const start = text.slice(0, lastSpace > 0 ? lastSpace : MAX_UNCOLLAPSED_CHARACTERS);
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

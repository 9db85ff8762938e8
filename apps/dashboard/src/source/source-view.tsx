import { memo, useEffect, useMemo, useRef, type ReactNode } from "react";
import { pluralise } from "#umix";
import { showInvisible } from "../text/invisible.ts";
import type { Language } from "../text/labels.ts";
import { Message } from "../ui/message.tsx";
import { scrollWithin } from "../ui/scroll-within.ts";
import { TONE_ICONS, type Tone } from "../ui/tone.ts";
import { highlight, type HighlightedToken } from "./highlight.ts";
import "./source.css";

/** A message that is shown under a line of the source. */
export interface LineNote {
  line: number;
  tone: Tone;
  label: string;
  text: string;
}

interface SourceViewProps {
  /** The label for screen readers. */
  name: string;
  text: string;
  language: Language;
  notes?: readonly LineNote[];
  /** Passages to tint, each from its first line to its last. */
  marked?: readonly [number, number][];
  /** This line is highlighted and scrolled into view. */
  currentLine?: number | null;
  /**
   * If this is given, each line's number is a button that calls it. Pass the same function in every
   * render, or else all the memoised lines are rendered again.
   */
  onRunTo?: (line: number) => void;
}

export const MAX_LINES_SHOWN = 3000;

export function SourceView(props: SourceViewProps): ReactNode {
  const { name, text, language, notes, marked = [], currentLine = null, onRunTo } = props;
  const container = useRef<HTMLDivElement>(null);
  const lines = useMemo(() => highlight(text.replace(/\n$/, ""), language), [text, language]);
  const notesByLine = useMemo(() => Map.groupBy(notes ?? [], (note) => note.line), [notes]);

  // A very long file is cut into blocks of MAX_LINES_SHOWN. Only the block with the current line,
  // or else with the first note, is rendered.
  const focus = Math.min(currentLine ?? notes?.[0]?.line ?? 1, lines.length);
  const start = Math.floor(Math.max(0, focus - 1) / MAX_LINES_SHOWN) * MAX_LINES_SHOWN;
  const shown = lines
    .slice(start, start + MAX_LINES_SHOWN)
    .map((tokens, index) => ({ tokens, number: start + index + 1 }));

  useEffect(() => {
    const element = container.current;
    const target = element?.querySelector(currentLine === null ? ".line-note" : "[aria-current]");
    if (!element || !target) return;
    // The observer is called once at first, and again whenever the source's element is resized.
    const observer = new ResizeObserver(() => {
      if (currentLine !== null || element.scrollTop === 0) scrollWithin(element, target);
    });
    observer.observe(element);
    return () => observer.disconnect();
  }, [currentLine]);

  return (
    <div ref={container} className="source" role="group" aria-label={name} tabIndex={0}>
      {shown.map(({ tokens, number }) => (
        <Line
          key={number}
          number={number}
          tokens={tokens}
          notes={notesByLine.get(number)}
          isCurrent={number === currentLine}
          onRunTo={onRunTo}
          isMarked={marked.some(([first, last]) => first <= number && number <= last)}
        />
      ))}
      {shown.length < lines.length && (
        <p className="source-gap">
          {pluralise(lines.length - shown.length, "more line is", "more lines are")} not shown.
          Download the file to see all of it.
        </p>
      )}
    </div>
  );
}

interface LineProps {
  number: number;
  tokens: HighlightedToken[];
  notes: LineNote[] | undefined;
  isCurrent: boolean;
  isMarked: boolean;
  onRunTo: ((line: number) => void) | undefined;
}

const Line = memo(function Line({
  number,
  tokens,
  notes,
  isCurrent,
  isMarked,
  onRunTo,
}: LineProps): ReactNode {
  return (
    <>
      <div
        className={isMarked ? "line marked" : "line"}
        aria-current={isCurrent ? "step" : undefined}
      >
        {onRunTo ? (
          // Tab skips these buttons, since there is one for each line. Keyboard users have the "Run
          // to line" field.
          <button
            type="button"
            className="line-number"
            tabIndex={-1}
            title={`Run to line ${number}`}
            onClick={() => onRunTo(number)}
          >
            {number}
          </button>
        ) : (
          <span className="line-number">{number}</span>
        )}
        <Code tokens={tokens} />
      </div>
      {notes?.map((note, index) => {
        const Icon = TONE_ICONS[note.tone];
        return (
          <p key={index} className="line-note" data-tone={note.tone}>
            <strong className="toned">
              <Icon /> {note.label}
            </strong>{" "}
            <Message>{note.text}</Message>
          </p>
        );
      })}
    </>
  );
});

export function Code({ tokens }: { tokens: readonly HighlightedToken[] }): ReactNode {
  return (
    <code>
      {tokens.map(({ text, className }, index) =>
        className === "" ? (
          showInvisible(text)
        ) : (
          <span key={index} className={className}>
            {showInvisible(text)}
          </span>
        ),
      )}
    </code>
  );
}

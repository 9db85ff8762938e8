import type { ReactNode } from "react";
import type { Language } from "../text/labels.ts";
import { highlight } from "./highlight.ts";
import { Code } from "./source-view.tsx";

interface PatchViewProps {
  /** The label for screen readers. */
  name: string;
  /** A unified diff of a few lines. */
  patch: string;
  language: Language;
}

const TONES: Record<string, string> = { "+": "good", "-": "bad" };

interface PatchLine {
  sign: string;
  text: string;
  /** The line's number in the file before the patch. It is null for a line that the patch adds. */
  number: number | null;
}

/**
 * Parses a patch into lines. The "@@" headers are dropped, since each line is shown with its
 * number.
 */
function linesOf(patch: string): PatchLine[] {
  const lines: PatchLine[] = [];
  let next = 1;
  for (const line of patch.trimEnd().split("\n")) {
    const [, start] = /^@@ -(\d+)/.exec(line) ?? [];
    if (start !== undefined) {
      next = Number(start);
      continue;
    }
    const sign = line.charAt(0);
    lines.push({ sign, text: line.slice(1), number: sign === "+" ? null : next });
    if (sign !== "+") next++;
  }
  return lines;
}

export function PatchView({ name, patch, language }: PatchViewProps): ReactNode {
  return (
    <div className="source" role="group" aria-label={name} tabIndex={0}>
      {linesOf(patch).map(({ sign, text, number }, index) => (
        <div key={index} className="line" data-tone={TONES[sign]}>
          <span className="line-number">{number}</span>
          <span className="line-sign">{sign}</span>
          <Code tokens={highlight(text, language)[0] ?? []} />
        </div>
      ))}
    </div>
  );
}

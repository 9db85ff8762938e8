import type { ReactNode } from "react";
import type { Language } from "../text/labels.ts";
import { highlight } from "./highlight.ts";
import { Code } from "./source-view.tsx";

interface PatchViewProps {
  name: string;
  /** A unified diff of a few lines. */
  patch: string;
  language: Language;
}

const TONES: Record<string, string> = { "+": "good", "-": "bad" };

interface PatchLine {
  sign: string;
  text: string;
  /** Its number in the file as it was turned in. A line that is added has none. */
  number: number | null;
}

/** The headers of the hunks are left out, since the numbers say the same. */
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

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

export function PatchView({ name, patch, language }: PatchViewProps): ReactNode {
  const lines = patch.trimEnd().split("\n");
  return (
    <div className="source" role="group" aria-label={name} tabIndex={0}>
      {lines.map((line, index) => {
        const sign = line.charAt(0);
        if (sign === "@") {
          return (
            <p key={index} className="source-gap">
              {line}
            </p>
          );
        }
        return (
          <div key={index} className="line patch-line" data-tone={TONES[sign]}>
            <span className="line-sign">{sign}</span>
            <Code tokens={highlight(line.slice(1), language)[0] ?? []} />
          </div>
        );
      })}
    </div>
  );
}

import { Equal, GitCompare } from "lucide-react";
import { useMemo, type ReactNode } from "react";
import { pluralise } from "#umix";
import type { Language } from "../text/labels.ts";
import { Empty } from "../ui/empty.tsx";
import { diffLines } from "./diff-lines.ts";
import { highlight } from "./highlight.ts";
import { Code, MAX_LINES_SHOWN } from "./source-view.tsx";

interface DiffViewProps {
  before: string;
  after: string;
  language: Language;
}

const TONES = { "+": "good", "-": "bad", " ": undefined };

export function DiffView({ before, after, language }: DiffViewProps): ReactNode {
  const lines = useMemo(() => diffLines(before, after), [before, after]);
  const oldTokens = useMemo(() => highlight(before, language), [before, language]);
  const newTokens = useMemo(() => highlight(after, language), [after, language]);

  if (lines?.length === 0)
    return <Empty icon={Equal} title="No lines differ between the two files" />;
  if (lines === null || lines.length > MAX_LINES_SHOWN) {
    return <Empty icon={GitCompare} title="The two files differ in too many lines to show" />;
  }
  return (
    <div className="source" role="group" aria-label="Changes" tabIndex={0}>
      {lines.map((line, index) => {
        if (line.sign === "gap") {
          return (
            <p key={index} className="source-gap">
              {pluralise(line.lines, "unchanged line")}
            </p>
          );
        }
        const tokens = line.sign === "-" ? oldTokens[line.before - 1] : newTokens[line.after - 1];
        return (
          <div key={index} className="line" data-tone={TONES[line.sign]}>
            <span className="line-number">{line.before}</span>
            <span className="line-number">{line.after}</span>
            <span className="line-sign">{line.sign}</span>
            <Code tokens={tokens ?? []} />
          </div>
        );
      })}
    </div>
  );
}

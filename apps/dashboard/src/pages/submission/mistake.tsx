import type { ReactNode } from "react";
import {
  describeLine,
  describeRepair,
  titleOf,
  type Diagnosis,
  type ReportedRepair,
} from "#protocol";
import { PatchView } from "../../source/patch-view.tsx";
import { showInvisible } from "../../text/invisible.ts";
import type { Language } from "../../text/labels.ts";
import { Message } from "../../ui/message.tsx";
import { Notice } from "../../ui/notice.tsx";
import "./mistake.css";

const MAX_QUOTED_LINE_LENGTH = 160;

interface MistakeProps {
  diagnosis: Diagnosis;
  /** The file's text. It is null or undefined until it has loaded, or if it is not available. */
  source: string | null | undefined;
  language: Language;
}

/**
 * Shows a diagnosis, the line that it blames, and how certain it is that this line is the cause.
 */
export function Mistake({ diagnosis, source, language }: MistakeProps): ReactNode {
  const { evidence, hint, line, suspects = [], lastWrites = [], repair } = diagnosis;
  return (
    <Notice tone="bad" title={titleOf(diagnosis)}>
      {line !== null && (
        <div className="mistake-line">
          <p>
            <QuotedLine source={source} line={line} />
          </p>
          <p>
            <Message>{describeLine(diagnosis)}</Message>
          </p>
        </div>
      )}
      <div className="columns mistake-parts">
        <p>
          <Message>{evidence}</Message>
        </p>
        <p className="muted">
          <strong>Hint:</strong> <Message>{hint}</Message>
        </p>
        {suspects.length > 0 && <Suspects suspects={suspects} source={source} />}
        {lastWrites.length > 0 && <LastWrites lastWrites={lastWrites} />}
      </div>
      {repair && <RepairDiff repair={repair} language={language} />}
    </Notice>
  );
}

function QuotedLine({ source, line }: Pick<MistakeProps, "source"> & { line: number }): ReactNode {
  const code = source?.split("\n", line)[line - 1] ?? "";
  return (
    <>
      Line {line}: <code>{showInvisible(code.trim().slice(0, MAX_QUOTED_LINE_LENGTH))}</code>
    </>
  );
}

type SuspectsProps = Required<Pick<Diagnosis, "suspects">> & Pick<MistakeProps, "source">;

function Suspects({ suspects, source }: SuspectsProps): ReactNode {
  return (
    <div className="mistake-list">
      <strong>
        {suspects.length === 1
          ? "The line that may be the cause"
          : "Lines that may be the cause, most likely first"}
      </strong>
      <ol>
        {suspects.map(({ line, reason }) => (
          <li key={line}>
            <QuotedLine source={source} line={line} />
            <div className="muted">
              <Message>{reason}</Message>
            </div>
          </li>
        ))}
      </ol>
    </div>
  );
}

function LastWrites({ lastWrites }: Required<Pick<Diagnosis, "lastWrites">>): ReactNode {
  return (
    <div className="mistake-list">
      <strong>Where the values involved in the failure were last set</strong>
      <ul>
        {lastWrites.map(({ name, value, line }, index) => (
          <li key={index}>
            <code>{showInvisible(`${name} = ${value}`)}</code> on line {line}
          </li>
        ))}
      </ul>
    </div>
  );
}

function RepairDiff({
  repair,
  language,
}: {
  repair: ReportedRepair;
  language: Language;
}): ReactNode {
  return (
    <div className="mistake-repair">
      <strong>{describeRepair(repair)}</strong>
      <PatchView name="The edit" patch={repair.diff} language={language} />
    </div>
  );
}

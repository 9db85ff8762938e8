import type { ReactNode } from "react";
import type { TestJob } from "#browser";
import { diagnosesOf, type PublicTest } from "#protocol";
import { describeHalt, languageOf, type SourceFile } from "#umix";
import { Mistake } from "../../pages/submission/mistake.tsx";
import "../../pages/submission/submission.css";
import { FirstDifference, TestRow } from "../../pages/submission/test-row.tsx";
import { badgeOfFinding } from "../../report/finding-look.ts";
import { SourceView } from "../../source/source-view.tsx";
import { Badge } from "../../ui/badge.tsx";
import { Card } from "../../ui/card.tsx";
import { Notice } from "../../ui/notice.tsx";
import type { TestResultWithSavedFile } from "../engine/use-browser-jobs.ts";
import { describeNextSteps } from "./next-steps.ts";
import { Errors, LineLink, MessageAtLine, ViewerButton, type Navigation } from "./result-links.tsx";
import { verdictOn } from "./verdict.ts";

const MAX_LINES_QUOTED = 20;

interface ResultProps {
  kernel: SourceFile;
  result: TestResultWithSavedFile;
  navigation: Navigation;
}

export function TestResult({
  job,
  result,
  navigation,
}: Omit<ResultProps, "kernel"> & { job: TestJob }): ReactNode {
  const { kernel } = job;
  const { isPassed, tone, text } = verdictOn(job, result);
  const shared = { kernel, result, navigation };
  return (
    <>
      <Notice tone={tone} title={text}>
        {describeNextSteps({
          isPassed,
          maySearchForCause: result.diagnosis !== null && !job.findsCauses,
          savedAs: result.savedAs,
        })}
      </Notice>
      {diagnosesOf(result).map((diagnosis, index) => (
        <Mistake
          key={index}
          diagnosis={diagnosis}
          source={kernel.text}
          language={languageOf(kernel.name)}
        />
      ))}
      <SmallestFailure {...shared} />
      <Findings {...shared} />
      {result.brokenPrograms.map(({ file: { name }, errors, halt }) => (
        <Notice
          key={name}
          tone="warn"
          title={
            halt
              ? `${name} was left out of the tests, because it does not finish`
              : `${name} was left out of the tests, because it does not compile`
          }
        >
          {halt ? (
            describeHalt(halt)
          ) : (
            <Errors fileName={name} errors={errors} navigation={navigation} />
          )}
        </Notice>
      ))}
      <Tests {...shared} />
      {job.findsGaps && isPassed && <CoverageGaps {...shared} />}
    </>
  );
}

function SmallestFailure({ result, navigation }: ResultProps): ReactNode {
  if (result.smallestFailingProgram === null) return null;
  const {
    fileName,
    source,
    excerpt = source,
    workload,
    difference,
  } = result.smallestFailingProgram;
  const viewerButton = (
    <ViewerButton
      label="Open it in the viewer"
      replay={result.smallestReplay}
      navigation={navigation}
    />
  );
  return (
    <Card title="Smallest failing test" actions={viewerButton} flush>
      {workload === undefined && (
        <SourceView name={fileName} text={excerpt} language={languageOf(fileName)} />
      )}
      <div className="padded stack tight">
        {workload !== undefined && <code>{workload}</code>}
        <FirstDifference {...difference} leadUp={[]} line={null} />
        {workload !== undefined && result.savedAs === null && (
          <div>
            <button
              type="button"
              className="button compact"
              onClick={() => navigation.saveAsTest(workload)}
            >
              Keep it as a test
            </button>
          </div>
        )}
      </div>
    </Card>
  );
}

function Findings({ kernel, result: { findings }, navigation }: ResultProps): ReactNode {
  if (findings.length === 0) return null;
  // Findings are grouped by rule, because a rule's points are deducted once however often it is
  // broken.
  const groups = Map.groupBy(findings, ({ rule, consequence }) => `${rule} ${consequence}`);
  return (
    <Card title="Problems found in the code" flush>
      <ul className="divided">
        {[...groups].map(([key, group]) => {
          const [first] = group;
          if (!first) return null;
          const { tone, label } = badgeOfFinding(first);
          return (
            <li key={key} className="padded stack tight">
              <span className="row">
                <Badge tone={tone}>{label}</Badge> <code>{first.rule}</code>
              </span>
              {group.map(({ line, message, hint }, index) => (
                <MessageAtLine
                  key={index}
                  fileName={kernel.name}
                  line={line}
                  message={message}
                  hint={hint}
                  navigation={navigation}
                />
              ))}
            </li>
          );
        })}
      </ul>
    </Card>
  );
}

function Tests({ result: { tests, replays }, navigation }: ResultProps): ReactNode {
  if (tests.length === 0) return null;
  // A test starts expanded if it stopped before trying every interleaving of the processes, so that
  // its "passed" is not taken for a proof.
  const isOpen = ({ search }: PublicTest): boolean => tests.length === 1 || Boolean(search?.cutOff);
  return (
    <Card title="Each test" flush>
      <div className="public-tests">
        {tests.map((test, index) => (
          <div key={index} className="bench-test">
            <TestRow test={test} open={isOpen(test)} />
            <ViewerButton
              label="View"
              replay={Object.hasOwn(replays, test.name) ? replays[test.name] : null}
              navigation={navigation}
            />
          </div>
        ))}
      </div>
    </Card>
  );
}

function CoverageGaps({
  kernel,
  result: { situations, unrunLines },
  navigation,
}: ResultProps): ReactNode {
  const missed = situations.filter(({ reached }) => !reached);
  if (missed.length + unrunLines.length === 0) return null;
  const lines = kernel.text.split("\n");
  return (
    <Card title="Not covered by your own tests">
      {missed.length > 0 && (
        <ul>
          {missed.map(({ description }) => (
            <li key={description}>{description}</li>
          ))}
        </ul>
      )}
      {unrunLines.length > 0 && (
        <div>
          <p>Your tests never ran these lines:</p>
          {unrunLines.slice(0, MAX_LINES_QUOTED).map((line) => (
            <div key={line}>
              <LineLink fileName={kernel.name} line={line} navigation={navigation} />
              <code>{lines[line - 1]?.trim()}</code>
            </div>
          ))}
          {unrunLines.length > MAX_LINES_QUOTED && (
            <p className="muted">There are {unrunLines.length - MAX_LINES_QUOTED} more.</p>
          )}
        </div>
      )}
      <p className="muted">
        To cover one of these, write a test in a new file. It will run with your other tests.
      </p>
    </Card>
  );
}

import type { ReactNode } from "react";
import type { RunJobResult, RunJob } from "#browser";
import { isWorkloadName, type Rejected } from "#student";
import { pluralise, severityOf, type Kind } from "#umix";
import { Card } from "../../ui/card.tsx";
import { Fact, Facts } from "../../ui/facts.tsx";
import { Notice } from "../../ui/notice.tsx";
import { Errors, LineLink, ViewerButton, type Navigation } from "./result-links.tsx";

/** Laying out megabytes of text would freeze the page. */
const MAX_OUTPUT_CHARACTERS = 50_000;

interface RunResultProps {
  kind: Kind;
  job: RunJob;
  result: RunJobResult | Rejected;
  navigation: Navigation;
}

function titleOf({ kernel, program }: RunJob, kind: Kind): string {
  const name = "file" in program ? program.file.name : "The workload";
  if (kernel !== null) return `${name}, with ${kernel.name}`;
  return kind.fileNames.includes(name) ? name : `${name}, with the built-in ${kind.noun}`;
}

export function RunResult({ kind, job, result, navigation }: RunResultProps): ReactNode {
  if (result.status === "rejected") {
    const { name } = result.file;
    return (
      <Notice tone="bad" role="alert" title={`${name} does not compile`}>
        <Errors fileName={name} errors={result.errors} navigation={navigation} />
      </Notice>
    );
  }
  const { output, warnings, replay } = result;
  return (
    <Card
      title={titleOf(job, kind)}
      actions={<ViewerButton label="Step through it" replay={replay} navigation={navigation} />}
    >
      <RunProblems job={job} run={result} navigation={navigation} />
      {warnings.map((warning) => (
        <Notice key={warning} tone="warn">
          {warning}
        </Notice>
      ))}
      {output.length > 0 && <Output pieces={output} />}
    </Card>
  );
}

/** Lists every rule that the run broke, and says if it was halted. */
function RunProblems({
  job,
  run,
  navigation,
}: {
  job: RunJob;
  run: RunJobResult;
  navigation: Navigation;
}): ReactNode {
  const { violations, halt, isHaltLineToBlame } = run;
  const { program } = job;
  const isWorkload = "workload" in program || isWorkloadName(program.file.name);
  if (violations.length === 0 && halt.cause === "normal") {
    return (
      isWorkload && (
        <Notice tone="good" role="status" title="The run broke none of the assignment's rules">
          {run.searchSummary}
        </Notice>
      )
    );
  }
  const placeOfHalt = isHaltLineToBlame && halt.file !== null && halt.position !== null && (
    <LineLink fileName={halt.file} line={halt.position.line} navigation={navigation} />
  );
  const isHalted = halt.cause !== "normal" && halt.cause !== "broken-rule";
  // An abnormal halt is also listed as a violation of the rule "halts". That violation is dropped,
  // since the halt has its own notice.
  const broken = violations.filter(({ rule }) => rule !== "halts" || !isHalted);
  // If a violation halted the run, it is the most severe violation, so the halt's line is shown
  // with that violation.
  const [mostSevere] = broken.toSorted((one, other) => severityOf(other) - severityOf(one));
  return (
    <>
      {broken.map((violation, index) => (
        <Notice
          key={index}
          tone="bad"
          role="status"
          title={`The run broke a rule (${violation.rule})`}
        >
          <Facts>
            <Fact name="Expected">{violation.expected}</Fact>
            <Fact name="Actual">{violation.actual}</Fact>
            {violation === mostSevere && !isHalted && placeOfHalt && (
              <Fact name="Line">{placeOfHalt}</Fact>
            )}
          </Facts>
        </Notice>
      ))}
      {isHalted && (
        <Notice tone="bad" role="status" title="The run was halted">
          {placeOfHalt}
          {halt.message}
        </Notice>
      )}
    </>
  );
}

function Output({ pieces }: { pieces: RunJobResult["output"] }): ReactNode {
  const shown: RunJobResult["output"] = [];
  let room = MAX_OUTPUT_CHARACTERS;
  for (const { stream, text } of pieces) {
    if (room > 0) shown.push({ stream, text: text.slice(0, room) });
    room -= text.length;
  }
  return (
    <>
      <pre className="run-output" role="log" aria-label="Output">
        {shown.map(({ stream, text }, index) => (
          <span key={index} className={stream === "debug" ? "muted" : undefined}>
            {text}
          </span>
        ))}
      </pre>
      {room < 0 && <p className="muted">The rest is not shown: {pluralise(-room, "character")}.</p>}
    </>
  );
}

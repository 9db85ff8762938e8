import type { ReactNode } from "react";
import type { TimelineStep } from "#protocol";

/** The step in a word or two, and the value that goes with it. */
function wordsOf({
  kind,
  value,
  text,
}: TimelineStep): [words: string, value?: TimelineStep["value"]] {
  switch (kind) {
    case "start":
      return ["starts"];
    case "fork":
      return ["Fork() →", value];
    case "yield":
      return [`Yield(${value})`];
    case "resume":
      return ["Yield returns", value];
    case "exit":
      return ["Exit()"];
    case "print":
      return [text.replace(/^\w+ \d+ /, "")];
    case "halt":
      return [value === "normal" ? "halts" : text];
    case "enter":
      return [`MySwitchContext(${value})`];
    case "save":
      return [`SaveContext(${value})`];
    case "restore":
      return [`RestoreContext(${value})`];
    case "second-return":
      return ["SaveContext returns again"];
    case "return":
      return ["return", value];
  }
}

const MOST_VARIABLES = 4;

/** At the two returns of SaveContext, the variables are what a kernel has to go by. */
function variablesOf({ kind, locals, statics }: TimelineStep): string {
  if (kind !== "save" && kind !== "second-return") return "";
  return [...locals, ...statics]
    .filter(({ value }) => value.length <= 6)
    .slice(0, MOST_VARIABLES)
    .map(({ name, value }) => `${name}=${value}`)
    .join(" ");
}

export function StepLabel({ step }: { step: TimelineStep }): ReactNode {
  const [words, value] = wordsOf(step);
  return (
    <span className={step.inKernel ? "step in-kernel" : "step"} title={step.text}>
      <span className="step-words">
        {words} {value !== undefined && <b>{value}</b>}{" "}
        <span className="muted">{variablesOf(step)}</span>
      </span>
      {step.line !== null && <span className="muted wide-only">:{step.line}</span>}
    </span>
  );
}

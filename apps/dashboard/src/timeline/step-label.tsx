import type { ReactNode } from "react";
import type { TimelineStep } from "#protocol";

/** The step in a few words. The caption has its whole sentence. */
function wordsOf({ kind, pid, value, text }: TimelineStep): string {
  switch (kind) {
    case "start":
      return `P${pid} starts`;
    case "fork":
      return `Fork() returns ${value}`;
    case "yield":
      return `Yield(${value})`;
    case "resume":
      return `Yield returns ${value} to P${pid}`;
    case "exit":
      return "Exit()";
    case "print":
      return text.replace(/^process \d+ /, "");
    case "halt":
      return value === "normal" ? "Umix halts" : "Umix halts abnormally";
    case "enter":
      return `MySwitchContext(${value})`;
    case "save":
      return `SaveContext(${value})`;
    case "restore":
      return `RestoreContext(${value})`;
    case "second-return":
      return "second return";
    case "return":
      return `return ${value}`;
  }
}

const MOST_VARIABLES = 4;
const LONGEST_VALUE = "undefined".length;

/** At the two returns of SaveContext, the variables are what a kernel has to go by. */
function variablesOf({ kind, locals, statics }: TimelineStep): string {
  if (kind !== "save" && kind !== "second-return") return "";
  return [...locals, ...statics]
    .filter(({ value }) => value.length <= LONGEST_VALUE)
    .slice(0, MOST_VARIABLES)
    .map(({ name, value }) => `${name}=${value}`)
    .join(" ");
}

export function StepLabel({ step }: { step: TimelineStep }): ReactNode {
  return (
    <span className={step.inKernel ? "step in-kernel" : "step"} title={step.text}>
      <span className="step-words">
        {wordsOf(step)} <span className="muted wide-only">{variablesOf(step)}</span>
      </span>
      {step.line !== null && <span className="muted wide-only">:{step.line}</span>}
    </span>
  );
}

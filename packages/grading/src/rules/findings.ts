import type { Finding } from "#protocol";
import type { KernelFacts, Position, Run } from "#umix";
import { passed, runsOf, type Trial } from "../comparing/trial.ts";
import { MOST_FINDINGS_OF_A_KIND, diagnosticFindings, finding } from "./finding.ts";
import { libraryFindings } from "./library-routines.ts";
import { growthFindings } from "./resources.ts";
import type { Rules } from "./rules.ts";

/** A run can reveal a use that the source hides, such as one through a computed name. */
function builtinSwitchFindings(facts: KernelFacts, runs: readonly Run[]): Finding[] {
  const caught = runs.find(({ halt }) => halt.cause === "builtin-switch-unavailable");
  const uses: (Position | null)[] = facts.builtinSwitchUses.slice(0, MOST_FINDINGS_OF_A_KIND);
  if (caught && uses.length === 0) uses.push(caught.halt.position);
  return uses.map((position) =>
    finding("builtin-switch", "zero", {
      position,
      message: "The kernel uses the built-in SwitchContext, which the assignment is to replace.",
      hint: "Remove it, and switch with SaveContext, RestoreContext and GetCurProc.",
    }),
  );
}

function scopeFindings({ needlessStatics, language }: KernelFacts): Finding[] {
  return needlessStatics.slice(0, MOST_FINDINGS_OF_A_KIND).map(({ name, position }) =>
    finding("minimal-scope", "advice", {
      position,
      length: name.length,
      message:
        language === "c"
          ? `${name} is used by one function only, and could be declared static inside it.`
          : `${name} would work as a local variable.`,
      hint: "The smaller a variable's scope, the less code can get it wrong.",
    }),
  );
}

/** What the source and these trials show, efficiency aside. */
export function findingsOf(facts: KernelFacts, trials: readonly Trial[], rules: Rules): Finding[] {
  const runs = runsOf(trials);
  const fatal = builtinSwitchFindings(facts, runs);
  if (fatal.length > 0) return fatal;
  return [
    ...libraryFindings(facts, runs, rules),
    ...growthFindings(runs, rules),
    ...diagnosticFindings(facts.warnings, "warning"),
    // In a wrong kernel, a static may be needless only because of the mistake.
    ...(trials.every(passed) ? scopeFindings(facts) : []),
  ];
}

import type { Finding } from "#protocol";
import type { KernelFacts, LibraryCall, Run } from "#umix";
import { MAX_FINDINGS_PER_RULE, deduction } from "./finding.ts";
import type { CodeRules } from "./rules.ts";

function isListed(name: string, patterns: readonly string[]): boolean {
  return patterns.some((pattern) => {
    const literals = pattern.split("*").map((part) => part.replace(/\W/g, "\\$&"));
    return new RegExp(`^${literals.join(".*")}$`).test(name);
  });
}

/**
 * Calls of `Math` functions, other than `Math.random`, cost no points in module-level or set-up
 * code. They only compute constants, as a C compiler would at compile time.
 */
const ARITHMETIC = /^Math\.(?!random$)/;

function isExempt({ name, atLoad, forMessage }: LibraryCall, rules: CodeRules): boolean {
  if (forMessage || isListed(name, rules.freeRoutines)) return true;
  return atLoad && (ARITHMETIC.test(name) || isListed(name, rules.freeRoutinesAtLoad));
}

const placeOf = ({ position }: LibraryCall): string => `${position.line}:${position.column}`;

/**
 * Returns the file's library calls. If a call ran, the run's record of it replaces the compiler's.
 * Only a run shows whether the call was made during set-up or for a debug message, which can exempt
 * it from the deduction.
 */
function callsOf(facts: KernelFacts, runs: readonly Run[]): LibraryCall[] {
  const executedCalls = runs.flatMap((run) => run.usage.libraryCalls);
  const places = new Set(executedCalls.map(placeOf));
  return [...executedCalls, ...facts.libraryCalls.filter((call) => !places.has(placeOf(call)))];
}

export function libraryFindings(
  facts: KernelFacts,
  runs: readonly Run[],
  rules: CodeRules,
): Finding[] {
  const distinct = new Map<string, LibraryCall>();
  for (const call of callsOf(facts, runs)) {
    const key = `${placeOf(call)} ${call.name}`;
    if (!distinct.has(key) && !isExempt(call, rules)) distinct.set(key, call);
  }
  const calls = [...distinct.values()].sort((a, b) => a.position.line - b.position.line);
  const allocates = ({ name }: LibraryCall): boolean => isListed(name, rules.allocators);

  const allocations = calls.filter(allocates).map(({ name, position }) =>
    deduction("dynamic-memory", rules, {
      position,
      message: `${name} manages dynamic memory, which a kernel must not depend on.`,
      hint: "An allocation can fail, and a kernel has to keep working. Use variables of a fixed size.",
    }),
  );
  const routines = calls
    .filter((call) => !allocates(call))
    .map(({ name, position }) =>
      deduction("library-routine", rules, {
        position,
        message: `${name} is a library routine, and a kernel may use none.`,
        hint: "Use only your own code and the functions that Umix gives to a kernel.",
      }),
    );
  return [allocations, routines].flatMap((ofRule) => ofRule.slice(0, MAX_FINDINGS_PER_RULE));
}

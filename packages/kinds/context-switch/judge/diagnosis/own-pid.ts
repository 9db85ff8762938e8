/**
 * Explains a kernel whose Yield returns the caller's own pid, by finding where that pid came from:
 * a call of GetCurProc, a static variable or a local. A probe is a short extra test. In the basic
 * probe, a few processes only yield to one another (see probes.ts).
 */
import type { KernelEvent, Run, Variable } from "#umix";
import { lineOf, eventsOfType, type SwitchEvidence, type SwitchFinding } from "./evidence.ts";
import { namesReturnedAt } from "./returned-names.ts";
import { isShownInFull, containsNumber, withoutContexts } from "./shown-values.ts";

/** The kernel's events from a return of SaveContext until MySwitchContext returns. */
export interface ReturnPath {
  /** The process to which MySwitchContext returns. */
  to: number;
  events: KernelEvent[];
}

/** The value of one variable on each return path. `shown` is the value as Umix prints it. */
interface VariableHistory {
  name: string;
  values: { pid: number; shown: string }[];
}

function historiesOf(
  paths: readonly ReturnPath[],
  variablesOf: (events: KernelEvent[]) => Variable[] | undefined,
): VariableHistory[] {
  const snapshots = paths.map(({ to, events }) => ({ to, variables: variablesOf(events) ?? [] }));
  const names = new Set(snapshots.flatMap(({ variables }) => variables.map(({ name }) => name)));
  return [...names].map((name) => ({
    name,
    values: snapshots.map(({ to, variables }) => ({
      pid: to,
      shown: variables
        .flatMap((one) => (one.name === name ? withoutContexts(one.value) : []))
        .join(),
    })),
  }));
}

const localsOf = (paths: readonly ReturnPath[]): VariableHistory[] =>
  historiesOf(paths, (events) => events[0]?.locals);

const staticsOf = (paths: readonly ReturnPath[]): VariableHistory[] =>
  historiesOf(paths, (events) => events.at(-1)?.statics);

const alwaysContainsOwnPid = ({ values }: VariableHistory): boolean =>
  values.every(({ shown, pid }) => containsNumber(shown, pid));

const changesValue = ({ values }: VariableHistory): boolean =>
  new Set(values.map(({ shown }) => shown)).size > 1;

/**
 * Returns whether the variable's values and the pids correspond one to one, as they would for an
 * index or a pointer that is computed from the pid.
 */
function isDeterminedByOwnPid({ values }: VariableHistory): boolean {
  return values.every((a) => values.every((b) => (a.pid === b.pid) === (a.shown === b.shown)));
}

/**
 * Returns whether some static variable is missing from the kernel events, or is truncated there.
 */
function hasUnrecordedStatics(statics: readonly VariableHistory[], { usage }: Run): boolean {
  const sizes = usage.staticSamples.at(-1)?.sizes ?? [];
  return (
    sizes.some((size) => !statics.some(({ name }) => name === size.name)) ||
    statics.some(({ values }) => !values.every(({ shown }) => isShownInFull(shown)))
  );
}

/**
 * Returns the local that holds the process's own pid, if the `return` statement uses it and uses
 * only locals.
 */
function returnedLocal(paths: readonly ReturnPath[], source: string): VariableHistory | undefined {
  const position = paths[0]?.events.at(-1)?.position;
  const locals = localsOf(paths);
  const returned = (position ? namesReturnedAt(source, position) : []).map((name) =>
    locals.find((local) => local.name === name),
  );
  return returned.every((local) => local !== undefined)
    ? returned.find(alwaysContainsOwnPid)
    : undefined;
}

const pidInLocalMistake = ({ name }: VariableHistory, line: number | null): SwitchFinding => ({
  id: "pid-in-a-local",
  evidence: `The result comes from the local variable "${name}".`,
  line,
});

/**
 * Returns the call of GetCurProc on which the result depends. Each call in turn is made to return a
 * false pid, so a call that only feeds debug output is ruled out.
 */
async function decisiveCall(
  { events, to }: ReturnPath,
  run: Run,
  { probes }: SwitchEvidence,
): Promise<KernelEvent | undefined> {
  for (const call of eventsOfType(events, "get-cur-proc").toReversed()) {
    const { actual } = await probes.basicWithFalsePid(run.kernelEvents.indexOf(call));
    const result = eventsOfType(actual?.kernelEvents ?? [], "return").find(
      ({ at }) => at === call.at,
    );
    if (result?.pid === to && result.value !== to) return call;
  }
  return undefined;
}

/**
 * Names the call or variable that the wrong pid came from. Returns null unless the basic probe
 * confirms that source and rules out the other candidates. `run` is the run of that probe, and
 * `resumptions` are its return paths.
 */
export async function diagnoseOwnPidResult(
  resumptions: readonly ReturnPath[],
  run: Run,
  evidence: SwitchEvidence,
): Promise<SwitchFinding | null> {
  const paths = resumptions.filter(({ events }) => events.at(-1)?.kind === "return");
  if (paths[0] === undefined) return null;
  const id = "returns-the-current-pid";
  const call = await decisiveCall(paths[0], run, evidence);
  if (call) {
    return {
      id,
      evidence: "That pid comes from a call of GetCurProc after the restore.",
      line: lineOf(call),
    };
  }
  const line = lineOf(paths[0].events.at(-1));
  const returned = returnedLocal(paths, evidence.source);
  if (returned) return pidInLocalMistake(returned, line);

  const statics = staticsOf(paths);
  const changing = statics.filter(changesValue);
  const staticWithPid = changing.find(alwaysContainsOwnPid);
  const local = localsOf(paths).find(alwaysContainsOwnPid);
  if (local === undefined) {
    return staticWithPid
      ? {
          id,
          evidence: `After the restore, the variable "${staticWithPid.name}" holds that pid.`,
          line,
        }
      : null;
  }
  if (staticWithPid || changing.some(isDeterminedByOwnPid) || hasUnrecordedStatics(statics, run))
    return null;
  return pidInLocalMistake(local, line);
}

/**
 * Recognises `pid-in-a-local` in a kernel that never resumes a process. It looks at the calls of
 * MySwitchContext that returned without switching.
 */
export function diagnosePidInLocal(
  { kernelEvents }: Run,
  source: string,
): SwitchFinding | undefined {
  const paths = eventsOfType(kernelEvents, "save").flatMap((save): ReturnPath[] => {
    const events = kernelEvents
      .slice(kernelEvents.indexOf(save))
      .filter(({ at }) => at === save.at);
    const returnedWithoutSwitching =
      events.at(-1)?.kind === "return" && eventsOfType(events, "restore").length === 0;
    return returnedWithoutSwitching ? [{ to: save.pid, events }] : [];
  });
  const local = returnedLocal(paths, source);
  const tracksRunningPid = (history: VariableHistory): boolean =>
    changesValue(history) && alwaysContainsOwnPid(history);
  // The local must be the pid itself. An object or a pointer may refer to data that all processes
  // share, and using such data is not a mistake.
  if (!local?.values.every(({ shown, pid }) => shown === String(pid))) return undefined;
  if (!paths.some(({ to }) => to > 1) || staticsOf(paths).some(tracksRunningPid)) return undefined;
  return pidInLocalMistake(local, lineOf(paths[0]?.events.at(-1)));
}

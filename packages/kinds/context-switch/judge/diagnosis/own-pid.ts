/** Where a process got its own pid from: GetCurProc, a static or its stack. */
import type { KernelEvent, Run, Variable } from "#umix";
import { lineOf, ofKind, type Evidence, type Recognition } from "./evidence.ts";
import { namesReturnedAt } from "./returned-names.ts";
import { isShownInFull, mentions, withoutContexts } from "./shown-values.ts";

/** What the kernel did from a return of SaveContext until it returned to process `to`. */
export interface WayOut {
  to: number;
  steps: KernelEvent[];
}

/** A variable's value on each way out. */
interface History {
  name: string;
  values: { pid: number; shown: string }[];
}

function historiesOf(
  ways: readonly WayOut[],
  variablesOf: (steps: KernelEvent[]) => Variable[] | undefined,
): History[] {
  const moments = ways.map(({ to, steps }) => ({ to, variables: variablesOf(steps) ?? [] }));
  const names = new Set(moments.flatMap(({ variables }) => variables.map(({ name }) => name)));
  return [...names].map((name) => ({
    name,
    values: moments.map(({ to, variables }) => ({
      pid: to,
      shown: variables
        .flatMap((one) => (one.name === name ? withoutContexts(one.value) : []))
        .join(),
    })),
  }));
}

const localsOf = (ways: readonly WayOut[]): History[] =>
  historiesOf(ways, (steps) => steps[0]?.locals);

const staticsOf = (ways: readonly WayOut[]): History[] =>
  historiesOf(ways, (steps) => steps.at(-1)?.statics);

const holdsOwnPid = ({ values }: History): boolean =>
  values.every(({ shown, pid }) => mentions(shown, pid));

const changes = ({ values }: History): boolean =>
  new Set(values.map(({ shown }) => shown)).size > 1;

/** As an index or a pointer would, which gives the pid without being it. */
function followsOwnPid({ values }: History): boolean {
  return values.every((a) => values.every((b) => (a.pid === b.pid) === (a.shown === b.shown)));
}

function hasUnseenData(statics: readonly History[], { usage }: Run): boolean {
  const sizes = usage.staticSamples.at(-1)?.sizes ?? [];
  return (
    sizes.some((size) => !statics.some(({ name }) => name === size.name)) ||
    statics.some(({ values }) => !values.every(({ shown }) => isShownInFull(shown)))
  );
}

/** The local that holds the process's own pid, if the `return` names it and nothing but locals. */
function returnedLocal(ways: readonly WayOut[], source: string): History | undefined {
  const position = ways[0]?.steps.at(-1)?.position;
  const locals = localsOf(ways);
  const returned = (position ? namesReturnedAt(source, position) : []).map((name) =>
    locals.find((local) => local.name === name),
  );
  return returned.every((local) => local !== undefined) ? returned.find(holdsOwnPid) : undefined;
}

const fromLocal = ({ name }: History, line: number | null): Recognition => ({
  id: "pid-in-a-local",
  evidence: `The result comes from the local variable "${name}".`,
  line,
});

/** The call of GetCurProc that decides the result. One that only serves a debug line does not. */
async function decisiveCall(
  { steps, to }: WayOut,
  run: Run,
  { probes }: Evidence,
): Promise<KernelEvent | undefined> {
  for (const call of ofKind(steps, "get-cur-proc").toReversed()) {
    const { actual } = await probes.ordinaryWithFalsePid(run.kernelEvents.indexOf(call));
    const result = ofKind(actual?.kernelEvents ?? [], "return").find(({ at }) => at === call.at);
    if (result?.pid === to && result.value !== to) return call;
  }
  return undefined;
}

/**
 * For the resumptions in `run`, the ordinary probe's. One source is named only when it is seen to
 * hold the pid, and the others are ruled out.
 */
export async function sourceOfOwnPid(
  resumptions: readonly WayOut[],
  run: Run,
  evidence: Evidence,
): Promise<Recognition | null> {
  const ways = resumptions.filter(({ steps }) => steps.at(-1)?.kind === "return");
  if (ways[0] === undefined) return null;
  const id = "returns-the-current-pid";
  const call = await decisiveCall(ways[0], run, evidence);
  if (call) {
    return {
      id,
      evidence: "It comes from asking GetCurProc after the restore.",
      line: lineOf(call),
    };
  }
  const line = lineOf(ways[0].steps.at(-1));
  const returned = returnedLocal(ways, evidence.source);
  if (returned) return fromLocal(returned, line);

  const statics = staticsOf(ways);
  const changing = statics.filter(changes);
  const shared = changing.find(holdsOwnPid);
  const local = localsOf(ways).find(holdsOwnPid);
  if (local === undefined) {
    return shared ? { id, evidence: `By then, that is what "${shared.name}" holds.`, line } : null;
  }
  if (shared || changing.some(followsOwnPid) || hasUnseenData(statics, run)) return null;
  return fromLocal(local, line);
}

/** For a kernel that resumes no process: its returns without a switch show what it would return. */
export function returnsALocal({ kernelEvents }: Run, source: string): Recognition | undefined {
  const ways = ofKind(kernelEvents, "save").flatMap((save): WayOut[] => {
    const steps = kernelEvents.slice(kernelEvents.indexOf(save)).filter(({ at }) => at === save.at);
    const stayed = steps.at(-1)?.kind === "return" && ofKind(steps, "restore").length === 0;
    return stayed ? [{ to: save.pid, steps }] : [];
  });
  const local = returnedLocal(ways, source);
  const isShared = (history: History): boolean => changes(history) && holdsOwnPid(history);
  // A local that is an object or a pointer may only lead to shared data.
  if (!local?.values.every(({ shown, pid }) => shown === String(pid))) return undefined;
  if (!ways.some(({ to }) => to > 1) || staticsOf(ways).some(isShared)) return undefined;
  return fromLocal(local, lineOf(ways[0]?.steps.at(-1)));
}

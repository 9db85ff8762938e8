/** Where a resumed process got its own pid from: a static, GetCurProc or its stack. */
import type { KernelEvent, Run, Variable } from "#umix";
import { ofKind } from "./evidence.ts";
import type { MistakeId } from "./mistakes.ts";
import { isShownInFull, mentions } from "./shown-values.ts";

export interface Resumption {
  to: number;
  /** What the kernel did from the second return on. */
  steps: KernelEvent[];
}

/** A variable's value at each resumption. */
interface History {
  name: string;
  values: { pid: number; shown: string }[];
}

function historiesOf(
  resumptions: readonly Resumption[],
  variablesOf: (steps: KernelEvent[]) => Variable[] | undefined,
): History[] {
  const moments = resumptions.map(({ to, steps }) => ({ to, variables: variablesOf(steps) ?? [] }));
  const names = new Set(moments.flatMap(({ variables }) => variables.map(({ name }) => name)));
  return [...names].map((name) => ({
    name,
    values: moments.map(({ to, variables }) => ({
      pid: to,
      shown: variables.flatMap((one) => (one.name === name ? [one.value] : [])).join(),
    })),
  }));
}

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

/** One source is named only when it is seen to hold the pid, and the others are ruled out. */
export function sourceOfOwnPid(
  resumptions: readonly Resumption[],
  run: Run,
): { id: MistakeId; source: string } | null {
  const watched = resumptions.filter(({ steps }) => steps.at(-1)?.kind === "return");
  if (watched.some(({ steps }) => ofKind(steps, "get-cur-proc").length > 0)) return null;
  const statics = historiesOf(watched, (steps) => steps.at(-1)?.statics);
  const changing = statics.filter(changes);
  const shared = changing.find(holdsOwnPid);
  const local = historiesOf(watched, (steps) => steps[0]?.locals).find(holdsOwnPid);
  if (local === undefined) {
    if (shared === undefined) return null;
    const source = `By then, that is what "${shared.name}" holds.`;
    return { id: "returns-the-current-pid", source };
  }
  if (shared || changing.some(followsOwnPid) || hasUnseenData(statics, run)) return null;
  const source = `The value comes from the local variable "${local.name}".`;
  return { id: "pid-in-a-local", source };
}

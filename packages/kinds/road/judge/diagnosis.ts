import type { Evidence, Recognition } from "#grading";
import { tokensAre, tokensOf, type KernelEvent, type Token } from "#umix";
import type { RoadViolation } from "../violation.ts";
import { arrivalsIn, type Operation } from "../workload.ts";

export const MISTAKES = {
  "state-not-shared": {
    title: "Keeps common state outside the shared region",
    hint: "Each car is a process with its own copy of every variable. Move this one into what you give to Regshm.",
  },
  race: {
    title: "A race on a shared variable",
    hint: "A car can be preempted between any two accesses, even within n++. Hold one mutex from reading the state until you have acted on it.",
  },
  "depends-on-the-order": {
    title: "Works only if the cars run in the usual order",
    hint: "After a Signal, any car may run next. Decide who goes, and count that car in, before you release the mutex or wake it.",
  },
  "busy-waits": {
    title: "Waits in a loop",
    hint: "Time passes only when no car can run, so a loop that waits for a change never ends. Wait on a semaphore.",
  },
  "drives-wrongly": {
    title: "Does not drive as the skeleton does",
    hint: "Keep the skeleton's EnterRoad, Delay and ProceedRoad as they are, and add only semaphores round them.",
  },
  "opposing-cars-together": {
    title: "Lets opposing cars in together",
    hint: "A car may enter only if the road is empty or goes its way. Count it as on the road as soon as it is admitted.",
  },
  "enters-before-there-is-room": {
    title: "Enters before the first position is free",
    hint: "The first position needs a semaphore too. Take it before EnterRoad.",
  },
  "runs-into-the-car-ahead": {
    title: "Runs into the car ahead",
    hint: "Give each position a semaphore. Take the next before ProceedRoad, and release the last after it.",
  },
  "one-car-at-a-time": {
    title: "Keeps a car waiting behind traffic that goes its way",
    hint: "When a car has cleared the entrance, let the next one at that end follow, unless someone waits at the other.",
  },
  "admits-too-early": {
    title: "Admits a car before it can enter",
    hint: "A car that has been admitted, and waits for the first position, has not entered yet. Admit one at a time, when there is room.",
  },
  "ignores-the-other-end": {
    title: "Lets cars join while the other end waits",
    hint: "Before admitting a car behind others, check that nobody waits at the other end. Wake one waiter, and not all.",
  },
  "does-not-alternate": {
    title: "Does not hand the road to the other end",
    hint: "When the last car leaves, look at the other end first, and only then at its own.",
  },
  "strands-a-car": {
    title: "Leaves a car waiting at an empty road",
    hint: "Every car that waits needs another to wake it. Check both ends whenever the road empties, and let a car in at once if it is empty already.",
  },
  "holds-up-traffic": {
    title: "Stops a car that could drive on",
    hint: "A car on the road should wait only for the position ahead. Do not hold a mutex through a Delay or a Wait.",
  },
  deadlock: {
    title: "Cars wait for each other",
    hint: "Release the mutex before you wait on another semaphore, and take semaphores in the same order everywhere.",
  },
};

type Seen = Evidence<Operation, RoadViolation>;
type Found = Recognition<keyof typeof MISTAKES> | null;

const at = ({ position }: KernelEvent): string => `at line ${position?.line}`;

/** Returns the variables that each car sets before it uses them: a loop's counter, or its own pid. */
function scratchVariables(tokens: readonly Token[]): Set<string> {
  const scratch = tokens.filter(
    ({ text }, index) =>
      tokensAre(tokens, index - 2, ["for", "(", text, "="]) ||
      tokensAre(tokens, index, [text, "=", "Getpid"]),
  );
  return new Set(scratch.map(({ text }) => text));
}

function unsharedState({ run, source }: Seen): Found {
  const tokens = tokensOf(source);
  const scratch = scratchVariables(tokens);
  const change = run.kernelEvents.find(
    ({ kind, value }) => kind === "private" && !scratch.has(String(value)),
  );
  if (change === undefined) return null;
  return {
    id: "state-not-shared",
    detail: `Car ${change.pid} changed ${change.value}, which no other car can see.`,
    line: tokens.find(({ text }) => text === change.value)?.line,
  };
}

/** Tells what the preempted car had just done, and what the others did meanwhile. */
function raceIn(events: readonly KernelEvent[]): Found {
  const stories = events.flatMap((stop, index) => {
    if (stop.kind !== "preempted") return [];
    const before = events
      .slice(0, index)
      .findLast(({ pid, at }) => pid === stop.pid && at === stop.at);
    const resumed = events.findIndex(({ pid }, later) => later > index && pid === stop.pid);
    const meanwhile = events.slice(index + 1, resumed < 0 ? undefined : resumed);
    const isAccess = before?.kind === "read" || before?.kind === "write";
    const clash = isAccess
      ? meanwhile.find(
          ({ kind, value }) =>
            value === before.value && (kind === "write" || before.kind === "write"),
        )
      : undefined;
    const did = (event: KernelEvent): string =>
      `${event.kind === "read" ? "read" : "wrote"} \`${event.value}\` ${at(event)}`;
    const first = `Car ${stop.pid} ${isAccess ? `${did(before)}, and was preempted` : `was preempted ${at(stop)}`}`;
    return {
      clash,
      line: stop.position?.line,
      text: clash
        ? `${first}; car ${clash.pid} then ${did(clash)}.`
        : `${first}, and car ${stop.value} ran.`,
    };
  });
  const [main] = [...stories.filter(({ clash }) => clash), ...stories];
  if (main === undefined) return null;
  return {
    id: main.clash ? "race" : "depends-on-the-order",
    detail: stories
      .slice(0, 3)
      .map(({ text }) => text)
      .join(" "),
    line: main.line,
  };
}

/** A car that blocked once it had been let through a gate was admitted before it could enter. */
function wasAdmittedEarly(car: number, { run: { kernelEvents }, violation }: Seen): boolean {
  const lastArrival = kernelEvents.findLast(({ kind }) => kind === "arrives")?.at ?? 0;
  const own = kernelEvents.filter(({ pid }) => pid === car);
  const wasHeld = own.some(({ kind, at }) => kind === "blocks" && at <= lastArrival);
  const wasDecidedLater = own.some(({ kind, at }) => kind === "read" && at === violation.at);
  return wasHeld && !wasDecidedLater;
}

const CRASHES = {
  "head-on": "opposing-cars-together",
  "at-the-entrance": "enters-before-there-is-room",
  "from-behind": "runs-into-the-car-ahead",
} as const;

/** Each of these rules has one usual cause. */
const BY_RULE = {
  spins: "busy-waits",
  "kept-waiting": "one-car-at-a-time",
  "out-of-turn": "does-not-alternate",
  "road-left-empty": "strands-a-car",
  stalls: "holds-up-traffic",
} as const;

export function recognise(seen: Seen): Found {
  const { violation, run, operations } = seen;
  if (violation.rule === "halts") return null;
  if (violation.rule === "drives-wrongly") return { id: "drives-wrongly" };
  const cause =
    (arrivalsIn(operations).length > 1 && unsharedState(seen)) ||
    (violation.rule !== "spins" && raceIn(run.kernelEvents));
  if (cause) return cause;
  switch (violation.rule) {
    case "crash":
      return { id: CRASHES[violation.facts.how] };
    case "deadlock":
      return { id: violation.facts.blocked === 1 ? "strands-a-car" : "deadlock" };
    case "joins-late":
      return {
        id: wasAdmittedEarly(violation.facts.car, seen)
          ? "admits-too-early"
          : "ignores-the-other-end",
      };
    default:
      return { id: BY_RULE[violation.rule] };
  }
}

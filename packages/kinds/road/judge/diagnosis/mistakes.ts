/** The catalogue of the road's mistakes. */
import type { Evidence, Recognition } from "#grading";
import type { RoadViolation } from "../../violation.ts";
import type { Operation } from "../../workload.ts";
import type { History } from "./history.ts";

/** Each of these is named only by a check that has seen it in the recording. */
const CONFIRMED = {
  "semaphore-ids-overwritten": {
    title: "Overwrites the ids of its semaphores",
    hint: "Only the id that Seminit returned leads to a semaphore. Regshm sets its whole region to zeros, so it must come before the ids are stored, as must any other clearing.",
  },
  "semaphore-never-created": {
    title: "Uses a semaphore that it never created",
    hint: "A variable becomes a semaphore only when InitRoad stores the result of Seminit in it. Check the bounds of the loop, if a loop does that.",
  },
  "state-not-shared": {
    title: "Keeps common state outside the shared region",
    hint: "Each car is a process with its own copy of every variable. Only the region that was last given to Regshm is common to all, and in C only as far as the size that was given.",
  },
  race: {
    title: "A race on a shared variable",
    hint: "A car can be preempted between any two accesses, even within n++. Every access to this variable needs one and the same mutex, held from testing the state until acting on it.",
  },
  "woken-car-overtaken": {
    title: "A car slips in before a woken car has counted itself",
    hint: "After a Signal, any car may run before the one that was woken. The car that wakes another must count it in, before it releases the mutex.",
  },
  "semaphore-admits-several": {
    title: "A semaphore lets in several cars at once",
    hint: "A semaphore lets as many cars pass as its start value. For a mutex or a position, that must be one.",
  },
  "signals-too-often": {
    title: "Signals a semaphore once too often",
    hint: "A semaphore remembers every Signal, so each one too many lets a later car pass that should have waited. Which Wait does this Signal answer?",
  },
  "frees-position-too-early": {
    title: "Frees a position while the car is still on it",
    hint: "A car stands on its position until ProceedRoad has returned. Only then may it signal that position's semaphore.",
  },
  "enters-before-there-is-room": {
    title: "Enters before the first position is free",
    hint: "The usual guard is a semaphore for the first position. A car takes it before EnterRoad, and holds it until it has moved on.",
  },
  "runs-into-the-car-ahead": {
    title: "Runs into the car ahead",
    hint: "The usual guard is a semaphore for each position. A car takes it before it moves there, and holds it until it has moved on.",
  },
  "admits-too-early": {
    title: "Admits a car before it can enter",
    hint: "A car that waits for the first position has not entered yet, and another may come to the other end meanwhile. Decide whose turn it is only when there is room.",
  },
  "ignores-the-other-end": {
    title: "Lets a car join without knowing of the other end",
    hint: "Whoever lets a car follow others must first find out whether a car waits at the other end: from a shared variable, or by passing a semaphore that such a car holds.",
  },
  "does-not-alternate": {
    title: "The last car to leave wakes its own end",
    hint: "When the road empties and cars wait at both ends, the one to wake is at the end towards which the last car drove.",
  },
  "busy-waits": {
    title: "Waits in a loop",
    hint: "Time passes only when no car can run, so a loop that waits for a change never ends. Block on a semaphore that the other car signals.",
  },
  "lone-car-waits": {
    title: "A car that is alone waits for a Signal",
    hint: "If this semaphore guards something that is free at first, such as a position, it must start at 1. If it is a gate, a car that is alone must signal it itself, or not wait there.",
  },
  "never-released": {
    title: "Takes a semaphore and does not release it",
    hint: "Every path that follows this Wait needs a Signal of the same semaphore. Follow the path that this run took.",
  },
  deadlock: {
    title: "Cars wait for each other",
    hint: "A car that blocks keeps all that it holds. It must first release whatever is needed by the car that is to wake it.",
  },
  "one-car-at-a-time": {
    title: "Keeps a car waiting behind traffic that goes its way",
    hint: "Once a car has cleared the entrance, the next one at that end may follow. By then the first must have released all that the follower waits for.",
  },
  "holds-up-traffic": {
    title: "Holds a semaphore that stops another car on the road",
    hint: "A car on the road should wait only for the position ahead. A mutex that is held through a Delay stops every other car for that long.",
  },
  "strands-a-car": {
    title: "Leaves a car waiting at an empty road",
    hint: "A car that has blocked goes on only when another car signals its semaphore.",
  },
  "drives-wrongly": {
    title: "Does not drive as the skeleton does",
    hint: "The skeleton calls EnterRoad once, and then Delay and ProceedRoad ten times each, in turn. Semaphores go round those calls, and do all the waiting.",
  },
};

/** These only say what happened. They are for a failure in which no check has found a mistake. */
const SYMPTOMS = {
  "depends-on-the-order": {
    title: "Works only if the cars run in the usual order",
    hint: "What does the code take for granted at this point, which another car can change before it goes on?",
  },
  "opposing-cars-together": {
    title: "Lets opposing cars in together",
    hint: "Step back from the crash. What told this car that the way was clear?",
  },
  "enters-out-of-turn": {
    title: "Lets a car in though it is the other end's turn",
    hint: "Step back from the entry. What told this car that it was its turn?",
  },
  "waits-needlessly": {
    title: "A car waits though it could go",
    hint: "Which Signal was meant to end this Wait, and which condition kept it from being made?",
  },
};

export const MISTAKES = { ...CONFIRMED, ...SYMPTOMS };
export type MistakeId = keyof typeof MISTAKES;
export type Found = Recognition<MistakeId>;

/** The smallest failure of a rule of the road, with all that the cars did before the rule broke. */
export interface Case extends Evidence<Operation, RoadViolation> {
  history: History;
  /** The car that broke the rule, or that suffered. */
  car: number;
}

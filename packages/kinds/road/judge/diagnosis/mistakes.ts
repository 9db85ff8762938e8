/**
 * The mistakes that can be diagnosed in the road assignment, in which cars (processes) share a
 * one-lane road by means of semaphores.
 */
import type { Evidence, Recognition } from "#grading";
import type { RoadViolation } from "../../violation.ts";
import type { Operation } from "../../workload.ts";
import type { RoadHistory } from "./history.ts";

/** Each of these mistakes is reported only when the recording of the failing run proves it. */
const CONFIRMED = {
  "semaphore-ids-overwritten": {
    title: "Overwrites the ids of its semaphores",
    hint: "You can use a semaphore only through the id that Seminit returned. Regshm sets its whole region to zeros. Does that, or any other clearing, happen after you have stored the ids?",
  },
  "semaphore-never-created": {
    title: "Uses a semaphore that it never created",
    hint: "A variable names a semaphore only after InitRoad has stored a result of Seminit in it. If a loop does that, check its bounds.",
  },
  "state-not-shared": {
    title: "A variable that all cars need is not in shared memory",
    hint: "Each car is a process with its own copy of every variable. The cars share only the region that was last passed to Regshm. In C, they share only as many bytes as that call gave as the size.",
  },
  race: {
    title: "A race on a shared variable",
    hint: "A car can be preempted between any two accesses to shared memory, even within n++. Every access to this variable needs the same mutex, and a car must hold it from testing the variable until it has acted on the result.",
  },
  "woken-car-overtaken": {
    title: "Another car enters before a woken car has updated the shared variables",
    hint: "After a Signal, other cars may run before the woken car does, and they see the shared variables as the signalling car left them. Which car must record that the woken car is entering, and when? See exercise C.",
  },
  "semaphore-admits-several": {
    title: "A semaphore lets in several cars at once",
    hint: "A semaphore that starts at n lets n cars pass. A mutex, or a semaphore that guards one position, must let only one car pass.",
  },
  "signals-too-often": {
    title: "Signals a semaphore once too often",
    hint: "A semaphore remembers every Signal, so each extra Signal lets a later car pass when it should wait. Which Wait does this Signal belong to?",
  },
  "frees-position-too-early": {
    title: "Frees a position while the car is still on it",
    hint: "A car occupies its position until ProceedRoad has returned. Only then may it signal that position's semaphore.",
  },
  "enters-before-there-is-room": {
    title: "Enters before the first position is free",
    hint: "Only one car fits on the first position. What makes a car wait, before it calls EnterRoad, until the car ahead has moved on? See step 2 in ROAD.md.",
  },
  "runs-into-the-car-ahead": {
    title: "Runs into the car ahead",
    hint: "Only one car fits on each position. What makes a car wait, before it calls ProceedRoad, until the next position is free? See step 2 in ROAD.md.",
  },
  "admits-too-early": {
    title: "Decides that a car may enter before there is room for it",
    hint: "While a car waits for the first position, it has not entered yet, and another car may arrive at the other end. Decide whose turn it is only when there is room to enter.",
  },
  "ignores-the-other-end": {
    title: "Lets a car follow others without checking for cars that wait at the opposite end",
    hint: "A car may follow others onto the road only if no car waits at the other end. Where does your code find that out, before it lets this car in?",
  },
  "does-not-alternate": {
    title: "The last car to leave wakes a car at the wrong end",
    hint: "When the road becomes empty and cars wait at both ends, the direction must change. If the last car came from the west, the next must come from the east.",
  },
  "busy-waits": {
    title: "Waits in a loop",
    hint: "Time passes only when no car can run, so a loop that waits for another car never ends. A car must wait by blocking on a semaphore.",
  },
  "lone-car-waits": {
    title: "A car that is alone waits for a Signal",
    hint: "No other car is there to signal this semaphore. If it guards something that is free at first, such as a position, check its initial value. If cars wait on it for their turn, what lets the very first car through?",
  },
  "never-released": {
    title: "Takes a semaphore and does not release it",
    hint: "Every path through your code after this Wait needs a Signal of the same semaphore. Follow the path that this run took.",
  },
  deadlock: {
    title: "Cars wait for each other",
    hint: "A car that blocks keeps every semaphore that it holds. Does the car that should wake it need one of those semaphores first?",
  },
  "one-car-at-a-time": {
    title: "Keeps a car waiting that should follow the car ahead",
    hint: "Once a car has moved off the first position, the next car at that end may follow it. By then, the first car must have released every semaphore that the next car waits for.",
  },
  "holds-up-traffic": {
    title: "Holds a semaphore that stops another car on the road",
    hint: "A car on the road should wait only for the position ahead of it. If a car holds a mutex during a Delay, every car that needs the mutex is stopped for that long.",
  },
  "strands-a-car": {
    title: "Leaves a car waiting at an empty road",
    hint: "A car that has blocked goes on only when another car signals its semaphore.",
  },
  "drives-wrongly": {
    title: "Changes the starter code's sequence of EnterRoad, Delay and ProceedRoad calls",
    hint: "Keep the starter code's calls: EnterRoad once, and then Delay and ProceedRoad in turn, ten times each. Add your Wait and Signal calls between them, and never use Delay to wait for another car.",
  },
};

/**
 * These entries describe only a symptom. They are reported when none of the mistakes above is
 * proved.
 */
const SYMPTOMS = {
  "depends-on-the-order": {
    title: "Fails when the cars run in a different order",
    hint: "What does your code assume at this point? Can another car change that before this car continues?",
  },
  "opposing-cars-together": {
    title: "Lets cars from both ends onto the road at once",
    hint: "Work backwards from the crash. Which variable or semaphore told this car that the road was clear?",
  },
  "enters-out-of-turn": {
    title: "Lets a car in though it is the other end's turn",
    hint: "Work backwards from the call of EnterRoad. Which variable or semaphore told this car that it was its turn?",
  },
  "waits-needlessly": {
    title: "A car waits though it could go",
    hint: "Which Signal should have woken this car? Which condition in your code kept that Signal from being called?",
  },
};

export const MISTAKES = { ...CONFIRMED, ...SYMPTOMS };
export type MistakeId = keyof typeof MISTAKES;
export type RecognisedMistake = Recognition<MistakeId>;

/** A failing run of a shrunk workload, with all that the cars did before the rule broke. */
export interface RoadEvidence extends Evidence<Operation, RoadViolation> {
  history: RoadHistory;
  /** The car that broke the rule, or that was kept waiting. */
  car: number;
}

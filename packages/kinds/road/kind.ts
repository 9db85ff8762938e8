/** Assignment 3, second part: a program that drives cars over a one-lane road. */
import type { Kind } from "#umix";
import { kind as semaphores } from "../semaphores/kind.ts";

export const kind: Kind = {
  ...semaphores,
  name: "road",
  grader: "pa3-road",
  noun: "road",
  fileNames: ["pa3d.ts", "pa3d.c"],
  side: "program",
  entryPoints: [
    { name: "InitRoad", ts: "(): void" },
    { name: "driveRoad", ts: "(from: number, mph: number): void" },
    // Main is only for the student's own runs. Tests fork the cars themselves, and never call it.
    { name: "Main", ts: "(): void", isOptional: true },
  ],
};

import type { Narrator } from "#grading";
import { narratorWith } from "../../semaphores/judge/narrator.ts";

export const narrator: Narrator = narratorWith({ actor: "car", timeUnit: "second" });

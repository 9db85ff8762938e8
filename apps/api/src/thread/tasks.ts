/**
 * The entry point of a worker thread that runs one task. These tasks would delay turn-ins if they
 * ran on the server's event loop.
 */
import { CourseError, planImport, readRosterFile, type CanvasColumn, type Member } from "#course";
import { findSimilar } from "#similarity";
import { parentPort, workerData } from "node:worker_threads";
import { Refusal } from "../refusal.ts";
import { checkNewGrader } from "./check-new-grader.ts";
import { recordRunOfTurnIn } from "./record-turn-in.ts";

interface RosterTask {
  bytes: Uint8Array;
  options: Parameters<typeof readRosterFile>[1];
  members: Member[];
  deactivateMissing: boolean;
}

async function planRosterImport({
  bytes,
  options,
  members,
  deactivateMissing,
}: RosterTask): Promise<ReturnType<typeof planImport> & { canvasColumns: CanvasColumn[] | null }> {
  const roster = await readRosterFile(bytes, options);
  return {
    ...planImport(roster, members, { deactivateMissing }),
    canvasColumns: roster.canvasColumns,
  };
}

const TASKS = { checkNewGrader, findSimilar, planRosterImport, recordRunOfTurnIn };
export type Tasks = typeof TASKS;

/**
 * A task's value is sent as JSON text, because parsing that is much faster than cloning many small
 * objects between threads.
 */
export type TaskResult =
  { json: string } | { refusal: Pick<Refusal, "code" | "message" | "details"> };

async function run({ name, input }: { name: keyof Tasks; input: never }): Promise<TaskResult> {
  try {
    return { json: JSON.stringify(await TASKS[name](input)) };
  } catch (error) {
    if (!(error instanceof CourseError || error instanceof Refusal)) throw error;
    return { refusal: { code: error.code, message: error.message, details: error.details } };
  }
}

parentPort?.postMessage(await run(workerData as never));

/**
 * The thread that runs the guest, which is Umix with the student's code, in a `node:vm` context
 * (see light-realm.ts). This sandbox is called light because it needs no native module. It is
 * bundled as dist/light-thread.js.
 */
import { constants, createContext, runInContext } from "node:vm";
import { parentPort } from "node:worker_threads";
import type { Guest, GuestJob, SharedMemory } from "../guest/jobs.ts";

export type LightThreadRequest =
  /** A "load" request replaces the guest, and has no reply. */
  { type: "load"; source: string } | { type: "run"; jobs: GuestJob[]; memory: SharedMemory };

let guest: Guest | undefined;

parentPort?.on("message", (request: LightThreadRequest) => {
  if (request.type === "load") {
    // Without DONT_CONTEXTIFY, each use of a global variable is a slow call into Node. The constant
    // is undefined before Node 20.18.
    const context = createContext(constants?.DONT_CONTEXTIFY);
    guest = runInContext(request.source, context) as Guest;
    return;
  }
  if (guest === undefined) throw new Error("A run request arrived before any load request");
  parentPort?.postMessage(guest(request.jobs, request.memory));
});

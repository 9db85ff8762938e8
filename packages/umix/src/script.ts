import { EXIT, type Process, type ProgramImage, type Trap } from "./process.ts";

export type ScriptStep = { call: "fork" } | { call: "exit" } | { call: "yield"; pid: number };

/**
 * A program as a list of system calls, each made by whichever process is running when its turn
 * comes. After the last, every process exits. So any part of a script is a script, which is what
 * makes shrinking simple.
 */
export type Script = Int8Array;

const FORK_CODE = 127;
const EXIT_CODE = 126;

/** A pid may be a bad one, from -128 to 125. */
export function encodeScript(steps: readonly ScriptStep[]): Script {
  return Int8Array.from(steps, (step) => {
    if (step.call === "yield") return step.pid;
    return step.call === "fork" ? FORK_CODE : EXIT_CODE;
  });
}

export function decodeScript(script: Script): ScriptStep[] {
  return Array.from(script, (code) => {
    if (code === FORK_CODE) return { call: "fork" };
    return code === EXIT_CODE ? { call: "exit" } : { call: "yield", pid: code };
  });
}

export function scriptImage(script: Script): ProgramImage {
  return (system) => {
    let next = 0;
    // The processes have no memory of their own, so one object is all of them.
    const copy = (): Process => walker;
    const walker: Process = {
      file: null,
      position: () => null,
      resume(): Trap {
        for (;;) {
          const code = next < script.length ? script[next++] : EXIT_CODE;
          if (code === EXIT_CODE) return EXIT;
          if (code !== FORK_CODE) return { call: "yield", pid: code };
          system.fork(copy);
        }
      },
    };
    return walker;
  };
}

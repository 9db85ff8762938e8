import { systemByRules, type KindSystem } from "#umix";
import { runProgram } from "./programs.ts";
import { playWorkload } from "./workloads.ts";

export const system: KindSystem = systemByRules("kernel", playWorkload, runProgram);

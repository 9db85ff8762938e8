import { systemByRules, type KindSystem } from "#umix";
import { grammar } from "../workload.ts";
import { runProgram } from "./programs.ts";
import { playWorkload } from "./workloads.ts";

export const system: KindSystem = systemByRules("kernel", grammar, playWorkload, runProgram);

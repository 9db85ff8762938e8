import { createWorkloadSystem, type KindSystem } from "#umix";
import { grammar } from "../workload.ts";
import { runProgram } from "./programs.ts";
import { runWorkload } from "./workloads.ts";

export const system: KindSystem = createWorkloadSystem("kernel", grammar, runWorkload, runProgram);

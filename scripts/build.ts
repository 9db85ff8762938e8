import { buildSandbox } from "./build/sandbox.ts";

await buildSandbox();

import { buildCli } from "./build/cli.ts";
import { buildDashboard } from "./build/dashboard.ts";
import { buildEngine } from "./build/engine.ts";
import { buildKit } from "./build/kit.ts";
import { buildSandbox } from "./build/sandbox.ts";

await Promise.all([buildSandbox(), buildCli(), buildDashboard(), buildEngine()]);
await buildKit();

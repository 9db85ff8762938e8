// The entry point of a sandbox process that runs students' code in a worker thread (a `LightRealm`)
// instead of an isolated-vm isolate, and so needs no native module.
import { LightRealm, startLightThread } from "./light-realm.ts";
import { serve } from "./serve.ts";

const thread = startLightThread();
serve((options) => new LightRealm(options, thread));

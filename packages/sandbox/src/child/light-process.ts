// The entry point of a sandbox process that runs students' code in a worker thread, and so needs no
// native module. That environment is called a light realm.
import { LightRealm, startLightThread } from "./light-realm.ts";
import { serve } from "./serve.ts";

const thread = startLightThread();
serve((plan) => new LightRealm(plan, thread));

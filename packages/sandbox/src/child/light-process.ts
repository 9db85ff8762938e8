import { LightRealm, startLightThread } from "./light-realm.ts";
import { serve } from "./serve.ts";

const thread = startLightThread();
serve((plan) => new LightRealm(plan, thread));

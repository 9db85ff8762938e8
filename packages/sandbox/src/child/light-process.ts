import { LightRealm } from "./light-realm.ts";
import { serve } from "./serve.ts";

serve((limits) => new LightRealm(limits));

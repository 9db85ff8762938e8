import { IsolateRealm } from "./isolate-realm.ts";
import { serve } from "./serve.ts";

serve((limits) => new IsolateRealm(limits));

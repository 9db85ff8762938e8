/** Imported before any schema is made: zod would try `eval`, which the security policy forbids. */
import { config } from "zod";

config({ jitless: true });

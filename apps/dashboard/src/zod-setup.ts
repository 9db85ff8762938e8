/**
 * This must be imported before any schema is made. Otherwise zod would try `eval`, which the
 * content security policy forbids.
 */
import { config } from "zod";

config({ jitless: true });

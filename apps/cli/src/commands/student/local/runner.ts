import { createSandbox } from "#sandbox";
import type { Runner } from "#umix";
import type { LimitOverrides } from "./limit-option.ts";

/**
 * Where the sandbox runs a student's code: in a V8 isolate, or in `node:vm` ("light"), which needs
 * no native module.
 */
export type RealmType = "isolate" | "light";

/**
 * Calls `use` with a runner that applies the limits given with --limit to every session, and then
 * closes its sandbox.
 */
export async function withRunner<Value>(
  realm: RealmType,
  limitOverrides: LimitOverrides | undefined,
  use: (runner: Runner) => Promise<Value>,
): Promise<Value> {
  const { sourceBytes: bytes, sourceNesting: nesting, ...limits } = limitOverrides ?? {};
  const sandbox = createSandbox({ processes: 1, realm });
  try {
    return await use({
      withSession: (options, useSession) =>
        sandbox.withSession(
          {
            ...options,
            limits: { ...options.limits, ...limits },
            sourceLimits: {
              ...options.sourceLimits,
              ...(bytes && { bytes }),
              ...(nesting && { nesting }),
            },
          },
          useSession,
        ),
    });
  } finally {
    await sandbox.close();
  }
}

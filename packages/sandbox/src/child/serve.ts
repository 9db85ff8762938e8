import type { Limits } from "#umix";
import type { OpenReply, RunReply } from "../replies.ts";
import type { Opening, Request } from "../requests.ts";
import { compileAnyKernel } from "./compile.ts";
import { HostedSession } from "./hosted-session.ts";
import type { Realm, RealmFactory } from "./realm.ts";

/** Answers the parent's requests until the parent is gone. */
export function serve(createRealm: RealmFactory): void {
  let session: HostedSession | null = null;
  /** Made while the process is idle, for a next session that will likely have the same limits. */
  let spare: { realm: Realm; limits: Limits } | null = null;
  let lastLimits: Limits | null = null;

  function takeRealm(limits: Limits): Realm {
    const found = spare;
    spare = null;
    lastLimits = limits;
    if (found && JSON.stringify(found.limits) === JSON.stringify(limits)) return found.realm;
    found?.realm.dispose();
    return createRealm(limits);
  }

  function close(): void {
    session?.close();
    session = null;
  }

  async function open(opening: Opening): Promise<OpenReply> {
    close();
    const compiled = opening.kernel && (await compileAnyKernel(opening.kernel, opening));
    if (compiled && !compiled.ok) return { status: "rejected", errors: compiled.errors };
    session = new HostedSession(takeRealm(opening.limits), compiled?.code ?? null, opening);
    return { status: "opened", facts: compiled?.facts ?? null };
  }

  async function answer(request: Request): Promise<OpenReply | RunReply | null> {
    if (request.type === "open") return open(request);
    if (request.type === "run") {
      if (session === null) throw new Error("No kernel has been opened");
      return session.run(request.requests);
    }
    close();
    if (lastLimits) spare ??= { realm: createRealm(lastLimits), limits: lastLimits };
    return null;
  }

  process.on("message", (request: Request) => {
    void answer(request)
      .catch((error: unknown) => ({ status: "failed", message: messageOf(error) }) as const)
      .then((reply) => reply && process.send?.(reply, () => undefined));
  });
  // A plain exit would wait for an isolate that is still running.
  process.on("disconnect", () => process.kill(process.pid, "SIGKILL"));
  // Ctrl-C and a service manager signal the whole group. The parent decides when work stops.
  for (const signal of ["SIGINT", "SIGTERM"]) process.on(signal, () => undefined);
}

function messageOf(error: unknown): string {
  return String((error as Partial<Error> | null)?.message ?? error);
}

import { kindNamed } from "#kinds";
import { Role } from "#umix";
import type { Code } from "../guest/jobs.ts";
import type { OpenReply, RunReply } from "../replies.ts";
import { HEARTBEAT, type Opening, type Request } from "../requests.ts";
import { costOfCode } from "./code-cost.ts";
import { compileFile } from "./compile.ts";
import { HostedSession } from "./hosted-session.ts";
import type { Realm, RealmFactory, RealmPlan } from "./realm.ts";

const HEARTBEAT_MILLISECONDS = 10_000;

/** Answers the parent's requests until the parent is gone. */
export function serve(createRealm: RealmFactory): void {
  let session: HostedSession | null = null;
  /** Made while the process is idle, for a next session that is likely to be of the same plan. */
  let spare: { realm: Realm; plan: RealmPlan } | null = null;
  let lastPlan: RealmPlan | null = null;

  function takeRealm({ kind, limits }: Opening, kernel: Code | null): Realm {
    const found = spare;
    spare = null;
    const memoryMiB = limits.memoryMiB + costOfCode(kernel).memoryMiB;
    lastPlan = { kind, memoryMiB };
    if (found?.plan.kind === kind && found.plan.memoryMiB === memoryMiB) return found.realm;
    found?.realm.dispose();
    return createRealm(lastPlan);
  }

  function close(): void {
    session?.close();
    session = null;
  }

  async function open(opening: Opening): Promise<OpenReply> {
    close();
    const role = new Role(kindNamed(opening.kind), "solution");
    const compiled = opening.kernel && (await compileFile(opening.kernel, role, opening));
    if (compiled && !compiled.ok) return { status: "rejected", errors: compiled.errors };
    const kernel = compiled?.code ?? null;
    session = new HostedSession(takeRealm(opening, kernel), kernel, opening);
    return { status: "opened", facts: compiled?.facts ?? null };
  }

  async function answer(request: Request): Promise<OpenReply | RunReply | null> {
    if (request.type === "open") return open(request);
    if (request.type === "run") {
      if (session === null) throw new Error("No kernel has been opened");
      return session.run(request.requests);
    }
    close();
    if (lastPlan) spare ??= { realm: createRealm(lastPlan), plan: lastPlan };
    return null;
  }

  process.on("message", (request: Request) => {
    const heartbeat = setInterval(
      () => process.send?.(HEARTBEAT, () => undefined),
      HEARTBEAT_MILLISECONDS,
    );
    void answer(request)
      .finally(() => clearInterval(heartbeat))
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

/**
 * Serves the files that a browser needs to run a student's code. They contain no course data, so
 * they are public.
 */
import type { FastifyInstance } from "fastify";
import { gzipClangWasm } from "#engine";
import { installedPath } from "#installation";
import { ENGINE_FILES } from "#protocol";
import { Refusal } from "../refusal.ts";

const FOLDER = installedPath("dist", "engine");

/**
 * The content security policy of the sandboxed iframe in which a student's code runs. These two
 * directives work only in an HTTP header. The rest of the policy is in the iframe's HTML.
 */
const FRAME_POLICY = "sandbox allow-scripts; frame-ancestors 'self'";

export function addEngineFiles(app: FastifyInstance): void {
  app.get(`/engine/${ENGINE_FILES.frame}`, (_, reply) =>
    reply
      .header("content-security-policy", FRAME_POLICY)
      .header("x-frame-options", "SAMEORIGIN")
      .sendFile(ENGINE_FILES.frame, FOLDER),
  );

  app.get(`/engine/${ENGINE_FILES.script}`, (_, reply) =>
    reply.sendFile(ENGINE_FILES.script, FOLDER),
  );

  // clang is compressed at the first request for it, and then kept in memory.
  let compressed: Promise<Buffer | null> | undefined;
  app.get(`/engine/${ENGINE_FILES.clang}`, async (_, reply) => {
    compressed ??= gzipClangWasm().catch((error: unknown) => {
      compressed = undefined;
      throw error;
    });
    const clang = await compressed;
    if (clang === null) throw new Refusal("not-found", "This server has no compiler for C.");
    return reply
      .header("cache-control", "public, max-age=31536000, immutable")
      .type("application/octet-stream")
      .send(clang);
  });
}

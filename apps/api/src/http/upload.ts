import type { MultipartFile } from "@fastify/multipart";
import type { FastifyRequest } from "fastify";
import { Refusal } from "../refusal.ts";
import type { Services } from "../services.ts";

export interface Upload {
  /** The name that the client gave, without folders. It may be empty. */
  fileName: string;
  bytes: Buffer;
  /** The server's time when the last byte of the upload arrived. */
  receivedAt: Date;
}

type UploadKind = "kernel" | "roster";

export const HOW_TO_UPLOAD =
  "Send one file, as the field `file` of a multipart form (curl -F file=@NAME).";

export function describeSize(bytes: number): string {
  if (bytes % 2 ** 20 === 0) return `${bytes / 2 ** 20} MiB`;
  return bytes % 1024 === 0 ? `${bytes / 1024} KiB` : `${bytes} bytes`;
}

/**
 * Stops reading as soon as the file exceeds the limit. The library's own reader would first take in
 * the whole file.
 */
async function readBytes(part: MultipartFile, kind: UploadKind, maxBytes: number): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let length = 0;
  for await (const chunk of part.file as AsyncIterable<Buffer>) {
    length += chunk.length;
    if (length > maxBytes) {
      const noun = kind === "kernel" ? "source file" : "roster";
      const message = `The file is too large: the limit for a ${noun} is ${describeSize(maxBytes)}.`;
      throw new Refusal("too-large", message);
    }
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

export async function readUpload(
  request: FastifyRequest,
  kind: UploadKind,
  { limits, now }: Services,
): Promise<Upload> {
  if (!request.isMultipart()) throw new Refusal("invalid", HOW_TO_UPLOAD);
  const maxBytes = kind === "kernel" ? limits.sourceBytes : limits.rosterBytes;
  let file: Omit<Upload, "receivedAt"> | undefined;
  try {
    const partLimits = { fileSize: maxBytes + 1, parts: 20, fieldSize: 1024 };
    for await (const part of request.parts({ limits: partLimits })) {
      if (part.type === "field") continue;
      if (part.fieldname !== "file" || file !== undefined)
        throw new Refusal("invalid", HOW_TO_UPLOAD);
      const fileName = (part.filename as string | undefined) ?? "";
      file = { fileName, bytes: await readBytes(part, kind, maxBytes) };
    }
  } catch (error) {
    // The rest of the upload is read and discarded, because a client does not read the response
    // until it has sent everything.
    request.raw.unpipe().resume();
    if (error instanceof Refusal) throw error;
    throw new Refusal("invalid", `The upload is malformed, or was cut off. ${HOW_TO_UPLOAD}`);
  }
  if (file === undefined) throw new Refusal("invalid", HOW_TO_UPLOAD);
  return { ...file, receivedAt: now() };
}

import { open } from "node:fs/promises";
import { readSource } from "#compiler/source";
import { DEFAULT_SOURCE_LIMITS } from "#umix";
import { UsageFailure } from "../../failure.ts";

/** The same setting as the server's. */
export function maxSourceBytes(): number {
  const setting = process.env.UMIX_MAX_SOURCE_BYTES?.trim();
  if (!setting) return DEFAULT_SOURCE_LIMITS.bytes;
  if (/^[1-9]\d{0,7}$/.test(setting)) return Number(setting);
  throw new UsageFailure("UMIX_MAX_SOURCE_BYTES must be a whole number of bytes.");
}

/** Reads one byte past the limit at most, which is enough to have a huge file refused. */
export async function readKernel(
  path: string,
): Promise<{ bytes: Buffer; source: ReturnType<typeof readSource> }> {
  const limit = maxSourceBytes();
  const file = await open(path);
  try {
    const bytes = Buffer.concat(await file.createReadStream({ end: limit }).toArray());
    return { bytes, source: readSource(path, bytes, { bytes: limit }) };
  } finally {
    await file.close();
  }
}

import { open } from "node:fs/promises";
import { readSource } from "#compiler/source";
import { DEFAULT_SOURCE_LIMITS, type SourceLimits } from "#umix";
import { readConfiguration, sourceLimitsOf } from "../service/configuration.ts";

/** The same settings as a worker's. Those of the service's other variables do not matter here. */
export function configuredSourceLimits(): Partial<SourceLimits> {
  const { UMIX_MAX_SOURCE_BYTES = "", UMIX_MAX_NESTING = "" } = process.env;
  return sourceLimitsOf(readConfiguration({ UMIX_MAX_SOURCE_BYTES, UMIX_MAX_NESTING }));
}

/** Reads one byte past the limit at most, which is enough to have a huge file refused. */
export async function readKernel(
  path: string,
): Promise<{ bytes: Buffer; source: ReturnType<typeof readSource> }> {
  const limit = configuredSourceLimits().bytes ?? DEFAULT_SOURCE_LIMITS.bytes;
  const file = await open(path);
  try {
    const bytes = Buffer.concat(await file.createReadStream({ end: limit }).toArray());
    return { bytes, source: readSource(path, bytes, { bytes: limit }) };
  } finally {
    await file.close();
  }
}

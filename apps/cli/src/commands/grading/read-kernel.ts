import { readSource } from "#compiler/source";
import { fileNameOf, type DownloadFile } from "#downloads";
import { DEFAULT_SOURCE_LIMITS, type SourceLimits } from "#umix";
import { readConfiguration, sourceLimitsOf } from "../service/configuration.ts";

/**
 * Returns the size and nesting limits for source files from the environment, as a grading worker
 * does. No other variable is parsed, so an invalid server setting cannot stop `umix grade`.
 */
export function configuredSourceLimits(): Partial<SourceLimits> {
  const { UMIX_MAX_SOURCE_BYTES = "", UMIX_MAX_NESTING = "" } = process.env;
  return sourceLimitsOf(readConfiguration({ UMIX_MAX_SOURCE_BYTES, UMIX_MAX_NESTING }));
}

/**
 * Reads at most one byte more than the size limit, which is enough to know that a huge file is too
 * large.
 */
export async function readKernel(
  file: DownloadFile,
): Promise<{ fileName: string; bytes: Uint8Array; source: ReturnType<typeof readSource> }> {
  const limit = configuredSourceLimits().bytes ?? DEFAULT_SOURCE_LIMITS.bytes;
  const fileName = fileNameOf(file.path);
  const bytes = await file.read(limit + 1);
  return { fileName, bytes, source: readSource(fileName, bytes, { bytes: limit }) };
}

/**
 * Downloads clang once, and keeps it in the browser's cache. The file's name includes its version,
 * so a new version is downloaded again.
 */
import { ENGINE_FILES } from "#protocol";
import { EngineError } from "../engine-error.ts";

const CACHE = "umix-clang";
const GZIP_SIGNATURE = [0x1f, 0x8b];

type OnProgress = (bytes: number, totalBytes: number | null) => void;

/** A page on plain HTTP has no Cache API, and a private window may refuse to open a cache. */
async function openCache(): Promise<Cache | null> {
  return "caches" in globalThis ? caches.open(CACHE).catch(() => null) : null;
}

async function download(url: URL, onProgress: OnProgress): Promise<Blob> {
  const response = await fetch(url);
  if (response.status === 404) {
    throw new EngineError("This site has no compiler for C.", "Tell the course's staff.");
  }
  if (!response.ok || response.body === null)
    throw new Error(`The server responded with status ${response.status}`);
  const totalBytes = Number(response.headers.get("content-length")) || null;
  const reader = response.body.getReader();
  const chunks: BlobPart[] = [];
  let bytes = 0;
  for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) {
    chunks.push(chunk.value);
    bytes += chunk.value.length;
    onProgress(bytes, totalBytes);
  }
  const clang = new Blob(chunks);
  // A captive portal may respond with its sign-in page, which must not be cached as clang.
  const start = new Uint8Array(await clang.slice(0, GZIP_SIGNATURE.length).arrayBuffer());
  if (GZIP_SIGNATURE.some((byte, index) => start[index] !== byte))
    throw new Error("The response is not gzipped");
  return clang;
}

async function replaceContent(cache: Cache, url: URL, clang: Blob): Promise<void> {
  for (const earlier of await cache.keys()) await cache.delete(earlier);
  await cache.put(url, new Response(clang));
}

/** Returns clang, gzipped. */
export async function downloadClang(base: URL, onProgress: OnProgress): Promise<Blob> {
  const url = new URL(ENGINE_FILES.clang, base);
  try {
    const cache = await openCache();
    const cached = await cache?.match(url);
    if (cached) return await cached.blob();
    const clang = await download(url, onProgress);
    // A full disk only means another download next time.
    if (cache) await replaceContent(cache, url, clang).catch(() => undefined);
    return clang;
  } catch (error) {
    if (error instanceof EngineError) throw error;
    throw new EngineError(
      "The compiler for C could not be downloaded.",
      "Check your connection, and try again.",
    );
  }
}

import { gzipSync } from "node:zlib";
import { Header } from "tar";

const BLOCK = 512;

/** Packs files in memory as an npm tarball. The same files always give the same bytes. */
export function packTarball(files: ReadonlyMap<string, Uint8Array>): Buffer {
  const blocks = [...files.keys()].sort().flatMap((path) => {
    const content = files.get(path) ?? new Uint8Array();
    const header = Buffer.alloc(BLOCK);
    const isTooLong = new Header({
      path: `package/${path}`,
      type: "File",
      mode: path.startsWith("bin/") ? 0o755 : 0o644,
      size: content.length,
      mtime: new Date("2000-01-01"),
    }).encode(header);
    if (isTooLong) throw new Error(`${path} is too long for a tar file.`);
    return [header, content, Buffer.alloc(-content.length & (BLOCK - 1))];
  });
  return gzipSync(Buffer.concat([...blocks, Buffer.alloc(2 * BLOCK)]));
}

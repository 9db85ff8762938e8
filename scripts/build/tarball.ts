import { gzipSync } from "node:zlib";

const BLOCK = 512;
const NAME_BYTES = 100;

/** An npm package in POSIX's ustar format. The same files always give the same bytes. */
export function packTarball(files: ReadonlyMap<string, Uint8Array>): Buffer {
  const blocks = [...files.keys()].sort().flatMap((path) => {
    const content = files.get(path) ?? new Uint8Array();
    const mode = path.startsWith("bin/") ? 0o755 : 0o644;
    const padding = Buffer.alloc(-content.length & (BLOCK - 1));
    return [header(`package/${path}`, mode, content.length), content, padding];
  });
  return gzipSync(Buffer.concat([...blocks, Buffer.alloc(2 * BLOCK)]));
}

function header(name: string, mode: number, size: number): Buffer {
  if (Buffer.byteLength(name) > NAME_BYTES) throw new Error(`${name} is too long for a tar file.`);
  const block = Buffer.alloc(BLOCK);
  const writeOctal = (value: number, at: number, digits: number): number =>
    block.write(`${value.toString(8).padStart(digits, "0")}\0`, at);
  block.write(name);
  writeOctal(mode, 100, 7);
  writeOctal(0, 108, 7); // Owner
  writeOctal(0, 116, 7); // Group
  writeOctal(size, 124, 11);
  writeOctal(Date.UTC(2000, 0) / 1000, 136, 11);
  block.write(" ".repeat(8), 148); // The checksum counts its own field as spaces.
  block.write("0", 156); // A regular file
  block.write("ustar\x0000", 257);
  const checksum = block.reduce((sum, byte) => sum + byte, 0);
  writeOctal(checksum, 148, 6);
  return block;
}

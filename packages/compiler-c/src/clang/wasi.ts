/**
 * The whole world as clang sees it: its arguments, standard input, our headers, and two outputs.
 * There is no real file, environment, clock or randomness behind these WASI (preview 1) calls.
 */
import { Output } from "./output.ts";

export interface Invocation {
  args: readonly string[];
  input: string;
  /** By path, without a leading slash. */
  files: ReadonlyMap<string, string>;
  outputBytes: number;
}

export class ProcessExit extends Error {
  readonly status: number;

  constructor(status: number) {
    super(`Exited with status ${status}`);
    this.status = status;
  }
}

const ERRNO = { none: 0, badDescriptor: 8, noEntry: 44, unsupported: 52, isPipe: 70 };
const FILE_TYPE = { unknown: 0, directory: 3, regular: 4 };
const STDERR = 2;
const ROOT = 3;

interface OpenFile {
  path: string | null;
  bytes: Buffer;
  offset: number;
}

export class Wasi {
  readonly stdout: Output;
  readonly stderr: Output;
  readonly #invocation: Invocation;
  readonly #memory: () => ArrayBuffer;
  readonly #open = new Map<number, OpenFile>();
  readonly #inodes = new Map<string, number>();
  #nextDescriptor = ROOT + 1;
  #buffer = Buffer.alloc(0);

  constructor(invocation: Invocation, memory: () => ArrayBuffer) {
    this.#invocation = invocation;
    this.#memory = memory;
    this.stdout = new Output(invocation.outputBytes);
    this.stderr = new Output(invocation.outputBytes);
    this.#open.set(0, { path: null, bytes: Buffer.from(invocation.input), offset: 0 });
  }

  /** The call of that name. All that we leave out fail. */
  call(name: string): (...args: never[]) => number {
    return this.#calls[name] ?? (() => ERRNO.unsupported);
  }

  readonly #calls: Record<string, (...args: never[]) => number> = {
    args_sizes_get: (count: number, size: number) => {
      this.#setWords(count, this.#invocation.args.length);
      return this.#setWords(size, Buffer.byteLength(this.#invocation.args.join("\0")) + 1);
    },
    args_get: (pointers: number, texts: number) => {
      for (const [index, arg] of this.#invocation.args.entries()) {
        this.#setWords(pointers + 4 * index, texts);
        texts += this.#bytes().write(`${arg}\0`, texts);
      }
      return ERRNO.none;
    },
    environ_sizes_get: (count: number, size: number) =>
      this.#setWords(count, 0) + this.#setWords(size, 0),
    clock_time_get: (_clock: number, _precision: bigint, at: number) => this.#setWords(at, 0, 0),
    random_get: () => ERRNO.none,
    proc_exit: (status: number) => {
      throw new ProcessExit(status);
    },
    fd_prestat_get: (descriptor: number, at: number) =>
      descriptor === ROOT ? this.#setWords(at, 0, "/".length) : ERRNO.badDescriptor,
    fd_prestat_dir_name: (_descriptor: number, at: number) => {
      this.#bytes().write("/", at);
      return ERRNO.none;
    },
    fd_fdstat_get: (_descriptor: number, at: number) => this.#setWords(at, 0, 0, -1, -1, -1, -1),
    fd_filestat_get: (descriptor: number, at: number) =>
      this.#stat(this.#open.get(descriptor)?.path ?? null, at),
    path_filestat_get: (_root: number, _flags: number, path: number, size: number, at: number) =>
      this.#stat(this.#path(path, size), at),
    path_open: (_root: number, _flags: number, name: number, size: number, ...rest: number[]) => {
      const path = this.#path(name, size);
      const text = this.#invocation.files.get(path);
      if (text === undefined) return ERRNO.noEntry;
      this.#open.set(this.#nextDescriptor, { path, bytes: Buffer.from(text), offset: 0 });
      return this.#setWords(rest.at(-1) ?? 0, this.#nextDescriptor++);
    },
    fd_close: () => ERRNO.none,
    fd_seek: () => ERRNO.isPipe,
    fd_read: (descriptor: number, vectors: number, count: number, result: number) =>
      this.#read(this.#open.get(descriptor), this.#vectors(vectors, count), result),
    fd_pread: (descriptor: number, vectors: number, count: number, at: bigint, result: number) => {
      const file = this.#open.get(descriptor);
      const reader = file && { ...file, offset: Number(at) };
      return this.#read(reader, this.#vectors(vectors, count), result);
    },
    fd_write: (descriptor: number, vectors: number, count: number, result: number) => {
      const output = descriptor === STDERR ? this.stderr : this.stdout;
      const memory = this.#bytes();
      let written = 0;
      for (let at = vectors; at < vectors + 8 * count; at += 8) {
        written += output.append(memory, memory.readUInt32LE(at), memory.readUInt32LE(at + 4));
      }
      memory.writeUInt32LE(written, result);
      return ERRNO.none;
    },
  };

  #read(file: OpenFile | undefined, targets: Buffer[], result: number): number {
    if (file === undefined) return ERRNO.badDescriptor;
    const start = file.offset;
    for (const target of targets) file.offset += file.bytes.copy(target, 0, file.offset);
    return this.#setWords(result, file.offset - start);
  }

  /** A null path is one of the standard streams. */
  #stat(path: string | null, at: number): number {
    const fill = (inode: number, type: number, size: number): number =>
      this.#setWords(at, 1, 0, inode, 0, type, 0, 1, 0, size, 0, 0, 0, 0, 0, 0, 0);
    if (path === null) return fill(0, FILE_TYPE.unknown, 0);
    const { files } = this.#invocation;
    const text = files.get(path);
    const isDirectory =
      path === "" || [...files.keys()].some((file) => file.startsWith(`${path}/`));
    if (text === undefined && !isDirectory) return ERRNO.noEntry;
    const inode = this.#inodes.get(path) ?? this.#inodes.size + 1;
    this.#inodes.set(path, inode);
    const type = isDirectory ? FILE_TYPE.directory : FILE_TYPE.regular;
    return fill(inode, type, Buffer.byteLength(text ?? ""));
  }

  #path(at: number, size: number): string {
    const parts = this.#bytes()
      .toString("utf8", at, at + size)
      .split("/");
    return parts.filter((part) => part !== "" && part !== ".").join("/");
  }

  #vectors(at: number, count: number): Buffer[] {
    const bytes = this.#bytes();
    return Array.from({ length: count }, (_, index) => {
      const start = bytes.readUInt32LE(at + 8 * index);
      return bytes.subarray(start, start + bytes.readUInt32LE(at + 8 * index + 4));
    });
  }

  #setWords(at: number, ...words: number[]): number {
    const bytes = this.#bytes();
    for (const [index, word] of words.entries()) bytes.writeInt32LE(word, at + 4 * index);
    return ERRNO.none;
  }

  #bytes(): Buffer {
    // Growing a memory empties the views of it.
    if (this.#buffer.length === 0) this.#buffer = Buffer.from(this.#memory());
    return this.#buffer;
  }
}

/**
 * The WASI (preview 1) system calls that clang runs on. They give it only its arguments, standard
 * input, our headers, stdout and stderr. It has no access to any real file, environment, clock or
 * randomness.
 */
import { fromUtf8, toUtf8 } from "../bytes.ts";
import { OutputStream } from "./output.ts";

export interface Invocation {
  args: readonly string[];
  input: string;
  /** The contents of the files that clang can open, by path without a leading slash. */
  files: ReadonlyMap<string, string>;
  maxOutputBytes: number;
}

export class ProcessExit extends Error {
  readonly status: number;

  constructor(status: number) {
    super(`Exited with status ${status}`);
    this.status = status;
  }
}

const ERRNO = { SUCCESS: 0, EBADF: 8, ENOENT: 44, ENOSYS: 52, ESPIPE: 70 };
const FILE_TYPE = { unknown: 0, directory: 3, regular: 4 };
const STDERR = 2;
const ROOT_DIRECTORY_FD = 3;

interface OpenFile {
  path: string | null;
  bytes: Uint8Array;
  offset: number;
}

export class Wasi {
  readonly stdout: OutputStream;
  readonly stderr: OutputStream;
  readonly #invocation: Invocation;
  readonly #memory: () => ArrayBuffer;
  readonly #open = new Map<number, OpenFile>();
  readonly #inodes = new Map<string, number>();
  #nextDescriptor = ROOT_DIRECTORY_FD + 1;
  #views = { bytes: new Uint8Array(0), words: new DataView(new ArrayBuffer(0)) };

  constructor(invocation: Invocation, memory: () => ArrayBuffer) {
    this.#invocation = invocation;
    this.#memory = memory;
    this.stdout = new OutputStream(invocation.maxOutputBytes);
    this.stderr = new OutputStream(invocation.maxOutputBytes);
    this.#open.set(0, { path: null, bytes: toUtf8(invocation.input), offset: 0 });
  }

  /** Returns the WASI call with this name. A call that we do not implement fails with ENOSYS. */
  functionNamed(name: string): (...args: never[]) => number {
    return this.#calls[name] ?? (() => ERRNO.ENOSYS);
  }

  readonly #calls: Record<string, (...args: never[]) => number> = {
    args_sizes_get: (count: number, size: number) => {
      this.#setWords(count, this.#invocation.args.length);
      return this.#setWords(size, toUtf8(this.#invocation.args.join("\0")).length + 1);
    },
    args_get: (pointers: number, texts: number) => {
      for (const [index, arg] of this.#invocation.args.entries()) {
        this.#setWords(pointers + 4 * index, texts);
        texts += this.#write(`${arg}\0`, texts);
      }
      return ERRNO.SUCCESS;
    },
    environ_sizes_get: (count: number, size: number) =>
      this.#setWords(count, 0) + this.#setWords(size, 0),
    clock_time_get: (_clock: number, _precision: bigint, at: number) => this.#setWords(at, 0, 0),
    random_get: () => ERRNO.SUCCESS,
    proc_exit: (status: number) => {
      throw new ProcessExit(status);
    },
    fd_prestat_get: (descriptor: number, at: number) =>
      descriptor === ROOT_DIRECTORY_FD ? this.#setWords(at, 0, "/".length) : ERRNO.EBADF,
    fd_prestat_dir_name: (_descriptor: number, at: number) => {
      this.#write("/", at);
      return ERRNO.SUCCESS;
    },
    fd_fdstat_get: (_descriptor: number, at: number) => this.#setWords(at, 0, 0, -1, -1, -1, -1),
    fd_filestat_get: (descriptor: number, at: number) =>
      this.#stat(this.#open.get(descriptor)?.path ?? null, at),
    path_filestat_get: (_root: number, _flags: number, path: number, size: number, at: number) =>
      this.#stat(this.#readPath(path, size), at),
    path_open: (_root: number, _flags: number, name: number, size: number, ...rest: number[]) => {
      const path = this.#readPath(name, size);
      const text = this.#invocation.files.get(path);
      if (text === undefined) return ERRNO.ENOENT;
      this.#open.set(this.#nextDescriptor, { path, bytes: toUtf8(text), offset: 0 });
      return this.#setWords(rest.at(-1) ?? 0, this.#nextDescriptor++);
    },
    fd_close: () => ERRNO.SUCCESS,
    fd_seek: () => ERRNO.ESPIPE,
    fd_read: (descriptor: number, vectors: number, count: number, result: number) =>
      this.#read(this.#open.get(descriptor), this.#readIovecs(vectors, count), result),
    fd_pread: (descriptor: number, vectors: number, count: number, at: bigint, result: number) => {
      const file = this.#open.get(descriptor);
      const reader = file && { ...file, offset: Number(at) };
      return this.#read(reader, this.#readIovecs(vectors, count), result);
    },
    fd_write: (descriptor: number, vectors: number, count: number, result: number) => {
      const output = descriptor === STDERR ? this.stderr : this.stdout;
      const { bytes, words } = this.#view();
      let written = 0;
      for (let at = vectors; at < vectors + 8 * count; at += 8) {
        written += output.append(bytes, words.getUint32(at, true), words.getUint32(at + 4, true));
      }
      words.setUint32(result, written, true);
      return ERRNO.SUCCESS;
    },
  };

  #read(file: OpenFile | undefined, targets: Uint8Array[], result: number): number {
    if (file === undefined) return ERRNO.EBADF;
    const start = file.offset;
    for (const target of targets) {
      const piece = file.bytes.subarray(file.offset, file.offset + target.length);
      target.set(piece);
      file.offset += piece.length;
    }
    return this.#setWords(result, file.offset - start);
  }

  /**
   * Writes a file's status to the address `at`. A null path stands for one of the standard streams.
   */
  #stat(path: string | null, at: number): number {
    const fill = (inode: number, type: number, size: number): number =>
      this.#setWords(at, 1, 0, inode, 0, type, 0, 1, 0, size, 0, 0, 0, 0, 0, 0, 0);
    if (path === null) return fill(0, FILE_TYPE.unknown, 0);
    const { files } = this.#invocation;
    const text = files.get(path);
    const isDirectory =
      path === "" || [...files.keys()].some((file) => file.startsWith(`${path}/`));
    if (text === undefined && !isDirectory) return ERRNO.ENOENT;
    const inode = this.#inodes.get(path) ?? this.#inodes.size + 1;
    this.#inodes.set(path, inode);
    const type = isDirectory ? FILE_TYPE.directory : FILE_TYPE.regular;
    return fill(inode, type, toUtf8(text ?? "").length);
  }

  #readPath(at: number, size: number): string {
    const parts = fromUtf8(this.#view().bytes.subarray(at, at + size)).split("/");
    return parts.filter((part) => part !== "" && part !== ".").join("/");
  }

  #readIovecs(at: number, count: number): Uint8Array[] {
    const { bytes, words } = this.#view();
    return Array.from({ length: count }, (_, index) => {
      const start = words.getUint32(at + 8 * index, true);
      return bytes.subarray(start, start + words.getUint32(at + 8 * index + 4, true));
    });
  }

  /**
   * Writes 32-bit values at the address `at`. Returns SUCCESS (0), so that a WASI call can return
   * this result as its own.
   */
  #setWords(at: number, ...values: number[]): number {
    const { words } = this.#view();
    for (const [index, value] of values.entries()) words.setInt32(at + 4 * index, value, true);
    return ERRNO.SUCCESS;
  }

  /** Writes text to the address `at`, and returns its length in bytes. */
  #write(text: string, at: number): number {
    const encoded = toUtf8(text);
    this.#view().bytes.set(encoded, at);
    return encoded.length;
  }

  #view(): { bytes: Uint8Array; words: DataView } {
    // When a WebAssembly memory grows, the old views of it get a length of 0 and must be replaced.
    if (this.#views.bytes.length === 0) {
      const memory = this.#memory();
      this.#views = { bytes: new Uint8Array(memory), words: new DataView(memory) };
    }
    return this.#views;
  }
}

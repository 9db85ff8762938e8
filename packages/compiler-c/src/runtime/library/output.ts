import type { MESSAGE_ROUTINES, STDIO_ROUTINES } from "../../routine-names.ts";
import type { Caller } from "./caller.ts";
import { format, formatForDebugging, type ArgumentSource } from "./format.ts";
import type { LibraryState, LibraryRoutine, Routines } from "./routine.ts";
import { BUFFERINGS, type Stdout } from "./stdout.ts";
import { decodeUtf8, readString, writeBytes } from "./text.ts";

const STDOUT = 1;
const STDERR = 2;

/** Writes text to stdout, or to stderr as debug output. Returns the number of bytes. */
function write(processor: Caller, { stdout }: LibraryState, file: number, text: string): number {
  const { machine } = processor.host;
  if (file === STDOUT) stdout.write(text, machine);
  else if (file === STDERR) machine.debug(() => decodeUtf8(text));
  else processor.fault("Umix has no files: a program can write only to stdout and stderr");
  return text.length;
}

const stringArgument = (processor: Caller, index: number): string =>
  readString(processor, processor.unsignedArgument(index));

function printf(values: ArgumentSource): LibraryRoutine {
  return (p, state) => write(p, state, STDOUT, format(p, 0, values));
}

function fprintf(values: ArgumentSource): LibraryRoutine {
  return (p, state) => write(p, state, p.argument(0), format(p, 1, values));
}

function sprintf(values: ArgumentSource): LibraryRoutine {
  return (processor) => {
    const text = format(processor, 1, values);
    writeBytes(processor, processor.unsignedArgument(0), `${text}\0`);
    return text.length;
  };
}

function snprintf(values: ArgumentSource): LibraryRoutine {
  return (processor) => {
    const text = format(processor, 2, values);
    const bufferSize = processor.unsignedArgument(1);
    if (bufferSize > 0)
      writeBytes(processor, processor.unsignedArgument(0), `${text.slice(0, bufferSize - 1)}\0`);
    return text.length;
  };
}

function putc(fileOf: (processor: Caller) => number): LibraryRoutine {
  return (processor, state) => {
    const code = processor.argument(0) & 0xff;
    write(processor, state, fileOf(processor), String.fromCharCode(code));
    return code;
  };
}

function setBuffering(processor: Caller, stdout: Stdout, to: Stdout["buffering"]): number {
  // An unbuffered stream stays unbuffered. A kernel's stdout starts unbuffered, because nothing
  // would ever flush it.
  if (processor.argument(0) === STDOUT && stdout.buffering !== "none") stdout.buffering = to;
  return 0;
}

export const STDIO: Routines<typeof STDIO_ROUTINES> = {
  printf: printf("variadic"),
  vprintf: printf("va_list"),
  fprintf: fprintf("variadic"),
  vfprintf: fprintf("va_list"),
  sprintf: sprintf("variadic"),
  vsprintf: sprintf("va_list"),
  snprintf: snprintf("variadic"),
  vsnprintf: snprintf("va_list"),
  puts: (p, state) => write(p, state, STDOUT, `${stringArgument(p, 0)}\n`),
  fputs: (p, state) => write(p, state, p.argument(1), stringArgument(p, 0)),
  perror: (p, state) => write(p, state, STDERR, `${stringArgument(p, 0)}\n`),
  putchar: putc(() => STDOUT),
  putc: putc((processor) => processor.argument(1)),
  fputc: putc((processor) => processor.argument(1)),
  fflush: (processor, { stdout }) => {
    if (processor.argument(0) !== STDERR) stdout.flush(processor.host.machine);
    return 0;
  },
  setbuf: (p, { stdout }) => setBuffering(p, stdout, p.argument(1) === 0 ? "none" : "full"),
  setvbuf: (p, { stdout }) => setBuffering(p, stdout, BUFFERINGS[p.argument(2)] ?? "full"),
};

const debugPrintf = (p: Caller): undefined =>
  void p.host.machine.debug(() => decodeUtf8(formatForDebugging(p)));

/** Umix's own print functions, and the functions that halt the run with a message. */
export const PRINT_AND_PANIC: Routines<[...typeof MESSAGE_ROUTINES, "abort"]> = {
  Printf: (p) =>
    p.host.machine.printsAsDebug
      ? debugPrintf(p)
      : void p.host.machine.print(decodeUtf8(format(p, 0, "variadic"))),
  DPrintf: debugPrintf,
  Panic: (p) => p.host.machine.halt("panic", decodeUtf8(stringArgument(p, 0))),
  abort: (p) => p.host.machine.halt("uncaught-exception", "abort() was called"),
  __assertion_failed: (p) =>
    p.host.machine.halt(
      "uncaught-exception",
      `Assertion failed: ${decodeUtf8(stringArgument(p, 0))}`,
    ),
};

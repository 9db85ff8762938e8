/**
 * The names of the routines, which are the functions that the runtime implements in TypeScript. A
 * file that uses any other undefined function does not link.
 */

import { CHOSEN_EDIT_IDENTIFIER, type FileRole } from "#umix";

const names = <const Names extends string[]>(...list: Names): Names => list;

/**
 * The routines that print or halt with a message. `__assertion_failed` is what the `assert` macro
 * calls.
 */
export const MESSAGE_ROUTINES = names("Printf", "DPrintf", "Panic", "__assertion_failed");

export const MEMORY_ROUTINES = names(
  ...names("memcpy", "memmove", "bcopy", "memset", "bzero", "memcmp", "bcmp"),
  ...names("malloc", "calloc", "realloc", "free"),
);
export const STRING_ROUTINES = names(
  ...names("strlen", "strcpy", "strncpy", "strcat", "strncat", "strcmp", "strncmp", "strdup"),
  ...names("strchr", "strrchr", "strstr", "atoi", "atol"),
  ...names("isdigit", "isalpha", "isalnum", "isspace", "isupper", "islower", "toupper", "tolower"),
);
export const NUMBER_ROUTINES = names(
  ...names("abs", "labs", "rand", "srand"),
  ...names("fabs", "floor", "ceil", "sqrt", "pow", "fmod"),
);
export const STDIO_ROUTINES = names(
  ...names("printf", "fprintf", "sprintf", "snprintf", "vprintf", "vfprintf", "vsprintf"),
  ...names("vsnprintf", "puts", "fputs", "putchar", "putc", "fputc", "perror"),
  ...names("fflush", "setbuf", "setvbuf"),
);

/** The routines of the C library, whose use may cost a student points. */
export const LIBRARY_ROUTINES = names(
  ...MEMORY_ROUTINES,
  ...STRING_ROUTINES,
  ...NUMBER_ROUTINES,
  ...STDIO_ROUTINES,
  ...names("exit", "abort"),
);

/**
 * The compiler emits calls of these routines for variable-length arrays. Their names contain a dot,
 * so no C name can collide with them.
 */
export const STACK_ROUTINES = names("stack.allocate", "stack.save", "stack.restore");

/**
 * Returns the functions that a solution or a test's program may use without defining them. A kernel
 * may not make system calls, but they are included for it anyway, so that making one halts the run
 * with a clear message instead of causing a link error.
 */
export function externalFunctionsFor({
  kind,
  side,
  isSolution,
  forbiddenCalls,
}: FileRole): string[] {
  const calls = [...kind[side].calls, ...(side === "kernel" ? forbiddenCalls : [])];
  const entryPoints = kind.c.isLibrary && !isSolution ? kind.entryPoints : [];
  return [
    ...calls.map(({ name }) => name),
    ...entryPoints.flatMap(({ name, formerName }) => [name, formerName ?? name]),
    ...MESSAGE_ROUTINES,
    ...LIBRARY_ROUTINES,
    CHOSEN_EDIT_IDENTIFIER,
    ...(kind.c.allowsSetjmp ? ["setjmp", "longjmp"] : []),
  ];
}

export function isAmong<Name extends string>(list: readonly Name[], name: string): name is Name {
  return (list as readonly string[]).includes(name);
}

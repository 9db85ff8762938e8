/** The functions that we provide. A file that uses any other does not link. */

import { CHOSEN_EDIT, type Role } from "#umix";

const names = <const Names extends string[]>(...list: Names): Names => list;

/** The last is what `assert` calls. */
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

/** From the C library. */
export const LIBRARY_ROUTINES = names(
  ...MEMORY_ROUTINES,
  ...STRING_ROUTINES,
  ...NUMBER_ROUTINES,
  ...STDIO_ROUTINES,
  ...names("exit", "abort"),
);

/** For arrays of variable length. No C name can collide with these. */
export const STACK_ROUTINES = names("stack.allocate", "stack.save", "stack.restore");

/** A system call links in a kernel too, so that its halt can say what is wrong with making one. */
export function providedTo({ kind, side, isSolution, foreignCalls }: Role): string[] {
  const calls = [...kind[side].calls, ...(side === "kernel" ? foreignCalls : [])];
  const entryPoints = kind.c.isLibrary && !isSolution ? kind.entryPoints : [];
  return [
    ...calls.map(({ name }) => name),
    ...entryPoints.flatMap(({ name, formerName }) => [name, formerName ?? name]),
    ...MESSAGE_ROUTINES,
    ...LIBRARY_ROUTINES,
    CHOSEN_EDIT,
    ...(kind.c.hasJumps ? ["setjmp", "longjmp"] : []),
  ];
}

export function isAmong<Name extends string>(list: readonly Name[], name: string): name is Name {
  return (list as readonly string[]).includes(name);
}

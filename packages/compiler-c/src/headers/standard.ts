/**
 * Reduced versions of the C library's headers. A function that they leave out is still declared
 * implicitly, as in old C, so link.ts can report it by name.
 */

const STDDEF = `
typedef __SIZE_TYPE__ size_t;
typedef __PTRDIFF_TYPE__ ptrdiff_t;
typedef __WCHAR_TYPE__ wchar_t;
#undef NULL
#define NULL ((void *) 0)
#define offsetof(type, member) __builtin_offsetof (type, member)
`;

const STDARG = `
typedef __builtin_va_list va_list;
#define va_start __builtin_va_start
#define va_arg __builtin_va_arg
#define va_copy __builtin_va_copy
#define va_end __builtin_va_end
`;

const STDBOOL = `
#define bool _Bool
#define true 1
#define false 0
`;

const fixedWidthTypes = (bits: number): string => `
typedef __INT${bits}_TYPE__ int${bits}_t, int_least${bits}_t, int_fast${bits}_t;
typedef __UINT${bits}_TYPE__ uint${bits}_t, uint_least${bits}_t, uint_fast${bits}_t;
#define INT${bits}_MAX __INT${bits}_MAX__
#define INT${bits}_MIN (-INT${bits}_MAX - 1)
#define UINT${bits}_MAX __UINT${bits}_MAX__
#define INT${bits}_C __INT${bits}_C
#define UINT${bits}_C __UINT${bits}_C
`;

const STDINT = `${[8, 16, 32, 64].map(fixedWidthTypes).join("")}
typedef __INTPTR_TYPE__ intptr_t;
typedef __UINTPTR_TYPE__ uintptr_t;
typedef __INTMAX_TYPE__ intmax_t;
typedef __UINTMAX_TYPE__ uintmax_t;
#define SIZE_MAX __SIZE_MAX__
`;

const INTTYPES = `
#include <stdint.h>
${[..."dux"].map((conversion) => `#define PRI${conversion}32 "${conversion}"\n#define PRI${conversion}64 "ll${conversion}"`).join("\n")}
`;

const limitMacros = (name: string, max: string, unsignedOne: string): string => `
#define ${name}_MAX ${max}
#define ${name}_MIN (-${max} - 1)
#define U${name}_MAX (${max} * 2 + ${unsignedOne})
`;

const LIMITS = `
#define CHAR_BIT 8
#define SCHAR_MAX CHAR_MAX
#define SCHAR_MIN CHAR_MIN
${limitMacros("CHAR", "__SCHAR_MAX__", "1")}
${limitMacros("SHRT", "__SHRT_MAX__", "1")}
${limitMacros("INT", "__INT_MAX__", "1U")}
${limitMacros("LONG", "__LONG_MAX__", "1UL")}
${limitMacros("LLONG", "__LONG_LONG_MAX__", "1ULL")}
`;

const FLOAT = ["FLT_MIN", "FLT_MAX", "FLT_EPSILON", "DBL_MIN", "DBL_MAX", "DBL_EPSILON"]
  .map((name) => `#define ${name} __${name}__\n`)
  .join("");

const TYPES = `
#include <stddef.h>
typedef int pid_t;
typedef long ssize_t, off_t, time_t;
typedef unsigned int uint, u_int;
typedef unsigned short ushort, u_short;
typedef unsigned long ulong, u_long;
typedef unsigned char u_char;
typedef __INT32_TYPE__ int32_t;
`;

const STDIO = `
#include <stddef.h>
typedef struct __file FILE;
#define stdout ((FILE *) 1)
#define stderr ((FILE *) 2)
#define EOF (-1)
#define BUFSIZ 4096
#define _IOFBF 0
#define _IOLBF 1
#define _IONBF 2
int printf (const char *, ...), fprintf (FILE *, const char *, ...);
int sprintf (char *, const char *, ...), snprintf (char *, size_t, const char *, ...);
int vprintf (const char *, __builtin_va_list), vfprintf (FILE *, const char *, __builtin_va_list);
int vsprintf (char *, const char *, __builtin_va_list);
int vsnprintf (char *, size_t, const char *, __builtin_va_list);
int puts (const char *), fputs (const char *, FILE *);
int putchar (int), putc (int, FILE *), fputc (int, FILE *);
int fflush (FILE *), setvbuf (FILE *, char *, int, size_t);
void setbuf (FILE *, char *), perror (const char *);
`;

const STDLIB = `
#include <sys/types.h>
#include <alloca.h>
#define EXIT_SUCCESS 0
#define EXIT_FAILURE 1
#define RAND_MAX 2147483647
void *malloc (size_t), *calloc (size_t, size_t), *realloc (void *, size_t), free (void *);
void exit (int), abort (void), srand (unsigned);
int abs (int), atoi (const char *), rand (void);
long labs (long), atol (const char *);
`;

const STRINGS = `
#include <stddef.h>
void bcopy (const void *, void *, size_t), bzero (void *, size_t);
int bcmp (const void *, const void *, size_t);
`;

const STRING = `
#include <strings.h>
void *memcpy (void *, const void *, size_t), *memmove (void *, const void *, size_t);
void *memset (void *, int, size_t);
int memcmp (const void *, const void *, size_t);
size_t strlen (const char *);
char *strcpy (char *, const char *), *strncpy (char *, const char *, size_t);
char *strcat (char *, const char *), *strncat (char *, const char *, size_t);
int strcmp (const char *, const char *), strncmp (const char *, const char *, size_t);
char *strchr (const char *, int), *strrchr (const char *, int);
char *strstr (const char *, const char *), *strdup (const char *);
`;

const CTYPE = `
int isdigit (int), isalpha (int), isalnum (int), isspace (int), isupper (int), islower (int);
int toupper (int), tolower (int);
`;

const MATH = `
#define M_PI 3.14159265358979323846
#define INFINITY __builtin_inff ()
#define NAN __builtin_nanf ("")
double fabs (double), floor (double), ceil (double), sqrt (double);
double pow (double, double), fmod (double, double);
`;

const ASSERT = `
#ifdef NDEBUG
#define assert(condition) ((void) 0)
#else
void __assertion_failed (const char *);
#define assert(condition) ((condition) ? (void) 0 : __assertion_failed (#condition))
#endif
#define static_assert _Static_assert
`;

const ERROR_NUMBERS = {
  EPERM: 1,
  ENOENT: 2,
  ESRCH: 3,
  EAGAIN: 11,
  ENOMEM: 12,
  EINVAL: 22,
  ERANGE: 34,
};

/**
 * No library function sets errno. It is declared `nodebug` so that it is not mistaken for one of
 * the student's variables.
 */
const ERRNO = `
int errno __attribute__ ((nodebug));
${Object.entries(ERROR_NUMBERS)
  .map(([name, number]) => `#define ${name} ${number}`)
  .join("\n")}
`;

/**
 * Students include these headers without using them. They exist, nearly empty, so that such a file
 * still compiles.
 */
const STUB_HEADER_NAMES = `
  dirent fcntl getopt locale pthread sched semaphore stdalign syscall time ucontext
  unistd wchar sys/mman sys/param sys/resource sys/stat sys/syscall sys/time sys/ucontext sys/wait`;

const HEADERS: Record<string, string> = {
  ...Object.fromEntries(
    STUB_HEADER_NAMES.trim()
      .split(/\s+/)
      .map((name) => [name, "#include <sys/types.h>\n"]),
  ),
  alloca: "#define alloca __builtin_alloca\n",
  assert: ASSERT,
  ctype: CTYPE,
  errno: ERRNO,
  float: FLOAT,
  inttypes: INTTYPES,
  limits: LIMITS,
  malloc: "#include <stdlib.h>\n",
  math: MATH,
  memory: "#include <string.h>\n",
  setjmp:
    "typedef long jmp_buf[10], sigjmp_buf[10];\nint setjmp (jmp_buf);\nvoid longjmp (jmp_buf, int);\n#define _setjmp setjmp\n#define _longjmp longjmp\n",
  signal: "#include <sys/types.h>\ntypedef int sig_atomic_t;\n",
  stdarg: STDARG,
  stdbool: STDBOOL,
  stddef: STDDEF,
  stdint: STDINT,
  stdio: STDIO,
  stdlib: STDLIB,
  stdnoreturn: "#define noreturn _Noreturn\n",
  string: STRING,
  strings: STRINGS,
  "sys/types": TYPES,
};

export const STANDARD_HEADERS: Record<string, string> = Object.fromEntries(
  Object.entries(HEADERS).map(([name, text]) => [`${name}.h`, `#pragma once\n${text}`]),
);

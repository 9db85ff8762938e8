/** Seeded C programs that fork, yield and exit from inside every kind of statement. */

const FUNCTIONS = 4;
const TYPES = ["int", "unsigned", "signed char", "unsigned short", "long long"];

/**
 * Generates a C program with no undefined or unspecified behaviour, so that every conforming
 * compiler gives it the same output.
 */
export function generateProgram(seed: number): string {
  let state = Math.imul(seed + 1, 0x9e3779b1);
  const randomBelow = (count: number): number => {
    state = (Math.imul(state, 1_664_525) + 1_013_904_223) >>> 0;
    return Math.floor((state / 2 ** 32) * count);
  };
  const pick = <Item>(items: Item[]): Item => items[randomBelow(items.length)] as Item;
  const oneOf = (...makers: (() => string)[]): string => pick(makers)();
  let callableFunctionCount = 0;
  let labels = 0;

  const local = (): string =>
    pick(["a", "b", "n", `row[${randomBelow(3)}]`, "pair.left", "pair.bits"]);
  const nonLocal = (): string => pick(["total", "cells[(unsigned) n % 5]", "*cursor", "heap[1]"]);

  /**
   * Returns an expression without side effects. It reads only locals, so a call in the same
   * expression cannot change its value.
   */
  const pure = (depth = 2): string =>
    depth === 0
      ? oneOf(local, () => String(randomBelow(300) - 20))
      : oneOf(
          () => pure(0),
          () => `((unsigned) ${pure(depth - 1)} ${pick([..."+-*^&|"])} ${pure(depth - 1)})`,
          () => `((unsigned) ${pure(depth - 1)} ${pick([..."/%"])} (${pure(0)} | 1))`,
          () => `((unsigned) ${pure(depth - 1)} ${pick(["<<", ">>"])} (${pure(0)} & 7))`,
          () => `(${pure(depth - 1)} ${pick(["<", "==", ">=", "&&", "||"])} ${pure(depth - 1)})`,
          () => `(${pick(TYPES)}) ${pure(depth - 1)}`,
        );

  /** Returns an expression that contains calls, but never two whose order is unspecified. */
  const effect = (depth = 2): string =>
    depth === 0
      ? oneOf(
          () => `Yield (${randomBelow(13) - 1})`,
          () => `Yield ((Getpid () + ${randomBelow(4)}) % 5 + 1)`,
          () => "spawn ()",
          () =>
            callableFunctionCount > 0
              ? `f${randomBelow(callableFunctionCount)} (${pure(1)}, pair)`
              : "Getpid ()",
          () =>
            callableFunctionCount > 0
              ? `callees[${randomBelow(callableFunctionCount)}] (${pure(1)}, pair)`
              : "spawn ()",
        )
      : oneOf(
          () => effect(0),
          () => `((unsigned) ${pure()} ${pick([..."+*^"])} ${effect(depth - 1)})`,
          () => `(${effect(depth - 1)} ${pick(["&&", "||", ","])} ${effect(depth - 1)})`,
          () => `(${effect(depth - 1)} & 1 ? ${effect(depth - 1)} : ${pure()})`,
          () => `show (${pure()}, ${effect(depth - 1)})`,
        );

  const block = (depth: number): string =>
    `{\n${Array.from({ length: 1 + randomBelow(3) }, () => statement(depth)).join("\n")}\n}`;

  const statement = (depth: number): string => {
    const simple = [
      () => `t = ${effect()}; ${local()} = t;`,
      () => `t = ${effect()}; ${nonLocal()} += t;`,
      () => `show (${nonLocal()}, ${pure()});`,
      () => `cursor = &cells[${randomBelow(5)}];`,
      () => `if ((${pure()} & 15) == 3) ${pick(["return t;", "if (Getpid () > 1) Exit (0);"])}`,
    ];
    if (depth === 0) return pick(simple)();
    const inner = (): string => block(depth - 1);
    const i = `i${depth}`;
    const label = `again${labels++}`;
    return oneOf(
      ...simple,
      () => `if (${effect()} & 1) ${inner()} else ${inner()}`,
      () => `for (int ${i} = 0; ${i} < 3; ${i}++) { if (${effect(1)} == 2) continue; ${inner()} }`,
      () => `{ int ${i} = 0; do ${inner()} while (++${i} < 2 && ${effect(1)}); }`,
      () =>
        `switch (${effect(1)} & 3) { case 0: ${inner()} case 1: ${inner()} break; default: t++; }`,
      () => `{ int ${i} = 0; ${label}: ${inner()} if (${i}++ < 1) goto ${label}; }`,
    );
  };

  const functions = Array.from({ length: FUNCTIONS }, (_, index) => {
    callableFunctionCount = index;
    const head = pick(["(int n, Pair pair)", "(n, pair) Pair pair;"]);
    return `int f${index} ${head} {
${pick(TYPES)} a = n, b = ${randomBelow(99)}, row[3] = { ${randomBelow(9)} };
unsigned t = 0;
if (++calls > 40) return n;
${block(2)}
${block(1)}
return show (a, b) + row[1];
}`;
  });

  return `#include <stdlib.h>
#include "aux.h"
#include "umix.h"
typedef struct { int left; unsigned bits : 5; } Pair;
unsigned total, cells[5] = { 3, 1, 4 }, *cursor = cells, *heap;
int calls, forks, (*callees[${FUNCTIONS}]) (int, Pair);
int spawn () { return forks++ < 5 ? Fork () : -2; }
int show (int a, int b) { Printf ("%d: %d %#x\\n", Getpid (), a, b); return b & 0xffff; }
${functions.join("\n")}
void Main () {
Pair pair = { ${randomBelow(50)}, ${randomBelow(32)} };
${functions.map((_, index) => `callees[${index}] = f${index};`).join(" ")}
heap = calloc (2, sizeof *heap);
for (int i = 0; i < ${1 + randomBelow(3)}; i++) spawn ();
for (int i = 0; i < ${FUNCTIONS}; i++) callees[i] (Getpid () + i, pair);
show (total, heap[1]);
}
`;
}

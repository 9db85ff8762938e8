// Each process is switched away at its own depth of calls, and finds its stack as it left it.
import { Fork, Getpid, Printf, Yield } from "umix/user";

function descend(depth: number, partner: number): number {
  if (depth === 0) return Yield(partner);
  const mine = depth * Getpid();
  return descend(depth - 1, partner) + mine;
}

export function Main(): void {
  const child = Fork();
  const partner = child === 0 ? 1 : child;
  for (const depth of child === 0 ? [2, 25] : [40, 0]) {
    Printf("%d comes up from depth %d with %d\n", Getpid(), depth, descend(depth, partner));
  }
}

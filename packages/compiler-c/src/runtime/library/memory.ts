import type { MEMORY_ROUTINES, STACK_ROUTINES } from "../../routine-names.ts";
import type { HeapBlock } from "../heap.ts";
import type { Caller } from "./caller.ts";
import type { LibraryRoutine, Routines } from "./routine.ts";
import { SINGLE_BYTE_COST } from "./text.ts";

function copy(processor: Caller, to: number, from: number, bytes: number): number {
  const target = processor.access(to, bytes, true);
  const source = processor.access(from, bytes, false);
  processor.space.bytes.copyWithin(target, source, source + bytes);
  return to;
}

function fill(processor: Caller, address: number, value: number, bytes: number): number {
  const target = processor.access(address, bytes, true);
  processor.space.bytes.fill(value, target, target + bytes);
  return address;
}

/** Implements malloc. It never returns null, because the run halts at the memory limit instead. */
export function allocate(processor: Caller, bytes: number): number {
  const { space, host } = processor;
  const block = space.heap.allocate(bytes, processor.position()?.line ?? 1);
  processor.probe?.tables.forget(block);
  host.checkMemory();
  space.growToHoldHeap();
  return block.address;
}

function blockStartingAt(processor: Caller, address: number): HeapBlock {
  const block = processor.space.heap.blockAtOrBefore(address);
  if (block?.address !== address)
    processor.fault("free or realloc was given a pointer that malloc did not return");
  if (block.isFree) processor.fault("free or realloc was given memory that has been freed already");
  return block;
}

/**
 * Wraps `body` as a library function whose first three arguments are read as unsigned, as pointers
 * and sizes are.
 */
export function withUnsignedArguments(
  body: (processor: Caller, first: number, second: number, third: number) => number | undefined,
): LibraryRoutine {
  return (p) => body(p, p.unsignedArgument(0), p.unsignedArgument(1), p.unsignedArgument(2));
}

const compare = withUnsignedArguments((processor, a, b, count) => {
  processor.access(a, count, false);
  processor.access(b, count, false);
  const { bytes } = processor.space;
  let at = 0;
  while (at < count && bytes[a + at] === bytes[b + at]) at++;
  processor.charge(at * SINGLE_BYTE_COST);
  return at === count ? 0 : (bytes[a + at] ?? 0) - (bytes[b + at] ?? 0);
});

export const MEMORY: Routines<typeof MEMORY_ROUTINES> = {
  memcpy: withUnsignedArguments(copy),
  memmove: withUnsignedArguments(copy),
  bcopy: withUnsignedArguments((processor, from, to, bytes) => copy(processor, to, from, bytes)),
  memset: withUnsignedArguments(fill),
  bzero: withUnsignedArguments((processor, address, bytes) => fill(processor, address, 0, bytes)),
  memcmp: compare,
  bcmp: compare,
  malloc: withUnsignedArguments(allocate),
  calloc: withUnsignedArguments((processor, count, size) =>
    fill(processor, allocate(processor, count * size), 0, count * size),
  ),
  realloc: withUnsignedArguments((processor, address, bytes) => {
    if (address === 0) return allocate(processor, bytes);
    const old = blockStartingAt(processor, address);
    const moved = copy(processor, allocate(processor, bytes), address, Math.min(bytes, old.bytes));
    processor.space.heap.free(old);
    return moved;
  }),
  free: withUnsignedArguments((processor, address) => {
    if (address !== 0) processor.space.heap.free(blockStartingAt(processor, address));
    return undefined;
  }),
};

export const STACK: Routines<typeof STACK_ROUTINES> = {
  "stack.allocate": withUnsignedArguments((processor, count, size) =>
    processor.allocateOnStack(count * size),
  ),
  "stack.save": (processor) => processor.saveStack(),
  "stack.restore": withUnsignedArguments((processor, end) => void processor.releaseStack(end)),
};

import { pluralise } from "#umix";
import type { CObject } from "../module.ts";

/**
 * Returns the index of the last item that starts at or before `address`, or -1. The items must be
 * sorted by address.
 */
function indexAtOrBefore(items: readonly { address: number }[], address: number): number {
  let low = -1;
  for (let high = items.length - 1; low < high;) {
    const middle = (low + high + 1) >> 1;
    if ((items[middle]?.address ?? 0) <= address) low = middle;
    else high = middle - 1;
  }
  return low;
}

/** Returns the last item that starts at or before `address`. That item may end before `address`. */
export function itemAtOrBefore<Item extends { address: number }>(
  items: readonly Item[],
  address: number,
): Item | undefined {
  const index = indexAtOrBefore(items, address);
  return index < 0 ? undefined : items[index];
}

export function describeBadIndex(index: number, array: string | null, length: number): string {
  const elements = length === 1 ? "1 element" : `${length} elements`;
  return `Index ${index} is outside ${array ?? "the array"}, which has ${elements}`;
}

/**
 * Returns the message for an access that fits into none of `objects`, naming the nearest object.
 * Returns null if that object is not a named variable.
 */
export function describeOverrun(objects: readonly CObject[], address: number): string | null {
  const index = indexAtOrBefore(objects, address);
  const before = objects[index];
  const after = objects[index + 1];
  const pastEnd = before ? address - before.address - before.bytes : Infinity;
  const object = after && after.address - address < pastEnd ? after : before;
  if (!object?.variable) return null;
  const { name, shape } = object.variable;
  const offset = address - object.address;
  const isInside = offset >= 0 && offset < object.bytes;
  if (shape.kind === "array" && !isInside) {
    return describeBadIndex(Math.floor(offset / shape.element.bytes), name, shape.length);
  }
  const side = offset < 0 ? "before the start" : "past the end";
  return `This memory access is ${side} of ${name}, which has ${pluralise(object.bytes, "byte")}`;
}

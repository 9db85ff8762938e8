/** Finds the variable that a pointer points into, and formats the pointer as a C expression. */
import { CODE_ADDRESS, type CModule, type CObject, type TypeShape } from "../../module.ts";
import type { AddressSpace } from "../address-space.ts";
import { itemAtOrBefore } from "../objects.ts";

const MAX_SHOWN_STRING_LENGTH = 60;

/** A static or a local. `base` is 0 for a static, and the address of the frame for a local. */
export interface LocatedObject {
  object: CObject;
  base: number;
}

export function locate(
  space: AddressSpace,
  module: CModule,
  address: number,
): LocatedObject | null {
  const scope =
    address < module.staticsEnd ? { address: 0, locals: module.statics } : frameAt(space, address);
  const object = scope?.locals && itemAtOrBefore(scope.locals, address - scope.address);
  if (!scope || !object || address >= scope.address + object.address + object.bytes) return null;
  return { object, base: scope.address };
}

/**
 * Returns the frame that contains `address`. If the code may use longjmp, frames are allocated on
 * the heap, and this returns the heap block (see jumping-processor.ts).
 */
function frameAt(
  space: AddressSpace,
  address: number,
): { address: number; locals?: CObject[] | undefined } | undefined {
  const heap = space.heapAt(address);
  if (heap) return heap.blockAtOrBefore(address);
  return itemAtOrBefore(itemAtOrBefore(space.stacks, address)?.frames ?? [], address);
}

/** Returns text such as `&table[3]`, `NULL`, `"a literal"` or a function's name. */
export function describePointer(
  space: AddressSpace,
  module: CModule,
  address: number,
  target: TypeShape | undefined,
): string {
  if (address === 0) return "NULL";
  const callee = module.callees[address - CODE_ADDRESS];
  if (typeof callee === "string") return callee;
  if (callee !== undefined) return module.functions[callee]?.name ?? "a function";

  const hexadecimal = `0x${address.toString(16)}`;
  const found = locate(space, module, address);
  if (found === null) return hexadecimal;
  const { variable, isConstant } = found.object;
  if (variable?.wholeShape) {
    const offset = address - found.base - found.object.address;
    return `&${variable.name}${pathTo(variable.wholeShape, offset, target)}`;
  }
  return isConstant && target?.bytes === 1 ? literalAt(space, address) : hexadecimal;
}

/**
 * Returns the path, such as `[3].next`, to the part of `shape` at `offset`. A struct has the same
 * address as its first member, so the pointer's `target` type decides where the path ends.
 */
function pathTo(shape: TypeShape, offset: number, target: TypeShape | undefined): string {
  const isTarget = !target?.bytes || (shape.kind === target.kind && shape.bytes === target.bytes);
  if (offset === 0 && isTarget) return "";
  if (shape.kind === "array") {
    const { element } = shape;
    const index = Math.floor(offset / element.bytes);
    return `[${index}]${pathTo(element, offset % element.bytes, target)}`;
  }
  const field = shape.kind === "struct" && shape.fields.findLast((one) => one.offset <= offset);
  return field ? `.${field.name}${pathTo(field.shape, offset - field.offset, target)}` : "";
}

function literalAt({ bytes }: AddressSpace, address: number): string {
  const start = bytes.subarray(address, address + MAX_SHOWN_STRING_LENGTH);
  const end = start.indexOf(0);
  const text = String.fromCharCode(...(end < 0 ? start : start.subarray(0, end)));
  return JSON.stringify(end < 0 ? `${text}…` : text);
}

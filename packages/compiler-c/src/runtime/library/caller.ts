import type { Machine, Position } from "#umix";
import type { AddressSpace } from "../address-space.ts";
import type { HeapBlock } from "../heap.ts";

/**
 * What a function of the C library may use of the processor that calls it. The class `Processor`
 * explains each member.
 */
export interface Caller {
  readonly space: AddressSpace;
  readonly host: { readonly machine: Machine; checkMemory(): void };
  readonly probe: { readonly tables: { forget(block: HeapBlock): void } } | null;
  readonly argumentsAddress: number;
  readonly argumentBytes: number;
  argument(index: number): number;
  unsignedArgument(index: number): number;
  access(address: number, bytes: number, toWrite: boolean): number;
  charge(bytes: number): void;
  fault(message: string): never;
  position(): Position | null;
  allocateOnStack(bytes: number): number;
  saveStack(): number;
  releaseStack(end: number): void;
}

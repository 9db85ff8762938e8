import { alignUp } from "../module.ts";
import { unsupportedFeatureError } from "../rejection.ts";
import { splitTopLevel } from "./syntax.ts";

export interface TypeLayout {
  bytes: number;
  alignment: number;
}

interface Member {
  type: string;
  offset: number;
}

type Struct = TypeLayout & { members: Member[] };

const SCALAR_BYTES: Record<string, number> = { ptr: 4, float: 4, double: 8 };
const MAX_INTEGER_BITS = 128;

/** Computes the sizes, alignments and members of the IR's types on wasm32. */
export class Types {
  /** The definition of each named type, by its name, such as `%struct.name`. */
  readonly named = new Map<string, string>();
  readonly #layouts = new Map<string, TypeLayout>();
  readonly #structs = new Map<string, Struct>();

  layout(type: string): TypeLayout {
    const layout = this.#layouts.get(type) ?? this.#measure(type);
    this.#layouts.set(type, layout);
    return layout;
  }

  /**
   * Returns the number of bytes that a load or a store of the type touches. For a group of
   * bit-fields such as an i24, that is less than the type's size.
   */
  accessBytes(type: string): number {
    const bits = integerBits(type);
    return bits === null ? this.layout(type).bytes : Math.ceil(bits / 8);
  }

  memberTypes(type: string): string[] {
    return splitTopLevel((this.named.get(type) ?? type).replace(/^<?\{|\}>?$/g, ""), ",");
  }

  memberAt(type: string, index: number): Member {
    const member = this.#struct(type).members[index];
    if (member === undefined) throw new Error(`The type ${type} has no member ${index}`);
    return member;
  }

  #measure(type: string): TypeLayout {
    const bits = integerBits(type);
    const isScalar = bits !== null && bits <= MAX_INTEGER_BITS;
    const bytes = isScalar ? 2 ** Math.ceil(Math.log2(Math.ceil(bits / 8))) : SCALAR_BYTES[type];
    if (bytes !== undefined) return { bytes, alignment: bytes };

    const array = parseArrayType(type);
    if (array) {
      const element = this.layout(array.element);
      return { bytes: array.length * element.bytes, alignment: element.alignment };
    }

    const { bytes: size, alignment } = this.#struct(type);
    return { bytes: size, alignment };
  }

  #struct(type: string): Struct {
    const known = this.#structs.get(type);
    if (known !== undefined) return known;
    const body = this.named.get(type) ?? type;
    if (!/^<?\{/.test(body)) throw unsupportedFeatureError(`values of the type ${type}`, null);
    const struct: Struct = { bytes: 0, alignment: 1, members: [] };
    for (const member of this.memberTypes(body)) {
      const layout = this.layout(member);
      const alignment = body.startsWith("<") ? 1 : layout.alignment;
      const offset = alignUp(struct.bytes, alignment);
      struct.members.push({ type: member, offset });
      struct.bytes = offset + layout.bytes;
      struct.alignment = Math.max(struct.alignment, alignment);
    }
    struct.bytes = alignUp(struct.bytes, struct.alignment);
    this.#structs.set(type, struct);
    return struct;
  }
}

export function integerBits(type: string): number | null {
  return /^i\d+$/.test(type) ? Number(type.slice(1)) : null;
}

export function parseArrayType(type: string): { length: number; element: string } | null {
  const [, length, element] = /^\[(\d+) x (.*)\]$/.exec(type) ?? [];
  return element === undefined ? null : { length: Number(length), element };
}

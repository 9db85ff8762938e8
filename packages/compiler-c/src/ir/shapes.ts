/**
 * Converts the types in the IR's metadata into shapes, which describe a C type well enough for the
 * runtime to show its values.
 */
import type { Field, TypeShape } from "../module.ts";
import type { Metadata, Node } from "./metadata.ts";
import { unquote } from "./syntax.ts";

/**
 * The maximum nesting depth and field count of a shape. Brief shapes are for error messages, and
 * whole shapes are for recorded runs.
 */
const BRIEF_SHAPE_LIMITS = { depth: 3, fields: 32 };
const WHOLE_SHAPE_LIMITS = { depth: 12, fields: 1024 };

/**
 * A jmp_buf is shown as the serial number of the setjmp that filled it, which is in its second
 * word.
 */
const JMP_BUF = { kind: "opaque", member: "setjmp", offset: 4 } as const;

type Pointer = Extract<TypeShape, { kind: "pointer" }>;

export class ShapeReader {
  readonly #metadata: Metadata;
  readonly #isWhole: boolean;
  readonly #limits: typeof BRIEF_SHAPE_LIMITS;
  readonly #shapes = new Map<string, TypeShape>();
  /**
   * The pointers whose target types have yet to be read. They are read last, because a struct may
   * point to its own type.
   */
  readonly #pending: [Pointer, targetId: string][] = [];

  /**
   * A "brief" shape is for messages. A "whole" shape is for recordings, and also describes unions,
   * bit-fields and the targets of pointers.
   */
  constructor(metadata: Metadata, detail: "brief" | "whole") {
    this.#metadata = metadata;
    this.#isWhole = detail === "whole";
    this.#limits = this.#isWhole ? WHOLE_SHAPE_LIMITS : BRIEF_SHAPE_LIMITS;
  }

  shapeOf(id: string | undefined): TypeShape {
    const shape = this.#shape(id, this.#limits.depth);
    for (let next; (next = this.#pending.pop());) {
      const [pointer, targetId] = next;
      pointer.target = this.#shape(targetId, this.#limits.depth);
    }
    return shape;
  }

  #shape(id: string | undefined, depth: number): TypeShape {
    const key = `${id} ${depth}`;
    const shape = this.#shapes.get(key) ?? this.#read(this.#metadata.node(id), depth);
    this.#shapes.set(key, shape);
    return shape;
  }

  #read(node: Node, depth: number): TypeShape {
    const { tag, baseType, encoding, elements } = node;
    const bytes = Number(node["size"] ?? 0) / 8;
    if (encoding !== undefined) {
      if (encoding === "DW_ATE_float") return { kind: "float", bytes };
      return { kind: encoding.startsWith("DW_ATE_signed") ? "signed" : "unsigned", bytes };
    }
    if (tag === "DW_TAG_pointer_type") {
      const pointer: Pointer = { kind: "pointer", bytes };
      if (this.#isWhole && baseType !== undefined) this.#pending.push([pointer, baseType]);
      return pointer;
    }
    if (tag === "DW_TAG_array_type") {
      if (depth === 0 || bytes === 0) return { kind: "other", bytes };
      const asArray = (element: TypeShape, { count }: Node): TypeShape => {
        const length = Number(count);
        return { kind: "array", bytes: length * element.bytes, length, element };
      };
      return this.#metadata.list(elements).reduceRight(asArray, this.#shape(baseType, depth - 1));
    }
    const hasFields =
      tag === "DW_TAG_structure_type" || (this.#isWhole && tag === "DW_TAG_union_type");
    if (hasFields && depth > 0) {
      const members = this.#metadata.list(elements);
      const fields = members.flatMap((member) => this.#fieldsOf(member, depth - 1));
      return { kind: "struct", bytes, fields: fields.slice(0, this.#limits.fields) };
    }
    if (baseType === undefined) return { kind: "other", bytes };
    const base = this.#shape(baseType, depth);
    if (this.#isWhole && /^"(sig)?jmp_buf"$/.test(node["name"] ?? "")) {
      return { ...JMP_BUF, bytes: base.bytes };
    }
    // A struct type from Umix's sys.h is opaque: only its first field is shown.
    const isFromSysHeader =
      this.#metadata.texts.get(node["file"] ?? "")?.includes("sys.h") ?? false;
    const member = isFromSysHeader && base.kind === "struct" ? base.fields[0]?.name : undefined;
    return member === undefined ? base : { kind: "opaque", bytes: base.bytes, member, offset: 0 };
  }

  #fieldsOf(member: Node, depth: number): Field[] {
    const name = unquote(member["name"] ?? "_");
    const bitOffset = Number(member["offset"] ?? 0);
    const offset = Math.floor(bitOffset / 8);
    const shape = this.#shape(member["baseType"], depth);
    if (member["flags"]?.includes("BitField")) {
      if (!this.#isWhole) return [];
      const bits = { shift: bitOffset % 8, width: Number(member["size"]) };
      const bytes = Math.ceil((bits.shift + bits.width) / 8);
      const kind = shape.kind === "signed" ? "signed" : "unsigned";
      return [{ name, offset, shape: { kind, bytes, bits } }];
    }
    // The members of an anonymous struct or union are listed as members of the outer one.
    if (this.#isWhole && member["name"] === undefined && shape.kind === "struct") {
      return shape.fields.map((field) => ({ ...field, offset: offset + field.offset }));
    }
    return [{ name, offset, shape }];
  }
}

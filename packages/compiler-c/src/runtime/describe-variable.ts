import type { Variable } from "#umix";
import type { CObject, TypeShape } from "../module.ts";

const MAX_ELEMENTS_SHOWN = 12;
const MAX_VALUE_LENGTH = 120;

/**
 * Returns the name and value of each of `objects` that is a named variable. Their addresses are
 * relative to `base`.
 */
export function describeVariables(view: DataView, objects: CObject[], base: number): Variable[] {
  return objects.flatMap(({ address, variable }) => {
    if (variable === null) return [];
    const text = describe(view, base + address, variable.shape, MAX_VALUE_LENGTH);
    const value = text.length > MAX_VALUE_LENGTH ? `${text.slice(0, MAX_VALUE_LENGTH)}…` : text;
    return [{ name: variable.name, value }];
  });
}

/** Describes each member of a struct. Any other object is described as one variable. */
export function describeMembers(view: DataView, object: CObject): Variable[] {
  const { variable } = object;
  if (variable?.shape.kind !== "struct") return describeVariables(view, [object], 0);
  const members = variable.shape.fields.map(({ name, offset, shape }) => ({
    ...object,
    address: offset,
    variable: { ...variable, name, shape },
  }));
  return describeVariables(view, members, object.address);
}

/**
 * Returns the name that a student would use for the part of the object at `address`, such as
 * `waiting[1]`.
 */
export function memberPathAt({ address: start, variable }: CObject, address: number): string {
  let name = "";
  let shape = variable?.shape;
  let offset = address - start;
  while (shape?.kind === "array" || shape?.kind === "struct") {
    if (shape.kind === "array") {
      name += `[${Math.floor(offset / shape.element.bytes)}]`;
      offset %= shape.element.bytes;
      shape = shape.element;
    } else {
      const field = shape.fields.findLast((one) => one.offset <= offset);
      name += `.${field?.name}`;
      offset -= field?.offset ?? 0;
      shape = field?.shape;
    }
  }
  return name.startsWith(".") ? name.slice(1) : `${variable?.name}${name}`;
}

/** Returns the text of a value that is not an array or a struct. */
export function describeScalar(view: DataView, address: number, shape: TypeShape): string {
  return describe(view, address, shape, MAX_VALUE_LENGTH);
}

/**
 * Returns the text of the value at `address`. Further elements and fields are left out once the
 * text has `maxLength` characters.
 */
function describe(view: DataView, address: number, shape: TypeShape, maxLength: number): string {
  const list = <Item>(items: Item[], show: (item: Item, maxLength: number) => string): string => {
    let text = "";
    for (const item of items) {
      if (text.length < maxLength)
        text += `${text ? ", " : ""}${show(item, maxLength - text.length - 1)}`;
    }
    return text;
  };
  switch (shape.kind) {
    case "signed":
    case "unsigned": {
      let value = 0n;
      for (let at = shape.bytes - 1; at >= 0; at--) {
        value = (value << 8n) | BigInt(view.getUint8(address + at));
      }
      const { shift, width } = shape.bits ?? { shift: 0, width: 8 * shape.bytes };
      value >>= BigInt(shift);
      return String(
        shape.kind === "signed" ? BigInt.asIntN(width, value) : BigInt.asUintN(width, value),
      );
    }
    case "float":
      if (shape.bytes === 4) return String(Number(view.getFloat32(address, true).toPrecision(7)));
      return String(view.getFloat64(address, true));
    case "pointer": {
      const target = view.getUint32(address, true);
      return target === 0 ? "NULL" : `0x${target.toString(16)}`;
    }
    case "opaque": {
      const value = view.getInt32(address + shape.offset, true);
      return value === 0 ? "{}" : `{${shape.member} ${value}}`;
    }
    case "array": {
      const { length, element } = shape;
      const indices = Array.from(
        { length: Math.min(length, MAX_ELEMENTS_SHOWN) },
        (_, index) => index,
      );
      const text = list(indices, (index, left) =>
        describe(view, address + index * element.bytes, element, left),
      );
      return `{${text}${length > MAX_ELEMENTS_SHOWN ? ", …" : ""}}`;
    }
    case "struct": {
      const text = list(
        shape.fields,
        (field, left) =>
          `.${field.name} = ${describe(view, address + field.offset, field.shape, left)}`,
      );
      return `{${text}}`;
    }
    case "other":
      return "{…}";
  }
}

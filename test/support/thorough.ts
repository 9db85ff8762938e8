/** Returns only the first of a test's variants unless THOROUGH is set, because all of them take too long for CI. */
export function variantsOf<Variant>(variants: Variant[]): Variant[] {
  return process.env.THOROUGH ? variants : variants.slice(0, 1);
}

/** Returns the name with the first free number before its ending, as "ring-1.ts" for "ring.ts". */
export function numberedName(name: string, taken: readonly string[]): string {
  const dot = name.includes(".") ? name.lastIndexOf(".") : name.length;
  for (let number = 1; ; number++) {
    const candidate = `${name.slice(0, dot)}-${number}${name.slice(dot)}`;
    if (!taken.includes(candidate)) return candidate;
  }
}

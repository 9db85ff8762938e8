/** Inserts the lowest unused number before the file extension: "ring.ts" becomes "ring-1.ts". */
export function numberedName(name: string, taken: readonly string[]): string {
  const dot = name.includes(".") ? name.lastIndexOf(".") : name.length;
  for (let number = 1; ; number++) {
    const candidate = `${name.slice(0, dot)}-${number}${name.slice(dot)}`;
    if (!taken.includes(candidate)) return candidate;
  }
}

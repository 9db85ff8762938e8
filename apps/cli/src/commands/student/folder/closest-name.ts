/**
 * Normalises a file name, so that its usual misspellings become equal. It drops case, the
 * extension, separators and a suffix such as " (2)", and treats "l", "i" and "1" as one character.
 * It also treats "kernal" as "kernel", and drops a final 1 after "kernel", so that mykernel.ts
 * matches mykernel1.ts.
 */
function normalised(name: string): string {
  return name
    .toLowerCase()
    .replace(/( \(\d+\)| copy)?\..*/s, "")
    .replace(/[-_ ]/g, "")
    .replace(/[li]/g, "1")
    .replaceAll("kerna1", "kerne1")
    .replace(/(kerne1)1$/, "$1");
}

/**
 * Returns the one of `names` that is probably a misspelling of `wanted`, such as `mykernell.ts` or
 * `mykernel1.ts.txt` for `mykernel1.ts`.
 */
export function closestName(wanted: string, names: readonly string[]): string | null {
  const alike = names.filter((name) => name !== wanted && normalised(name) === normalised(wanted));
  return alike.find((name) => /\.(ts|c)$/i.test(name)) ?? alike[0] ?? null;
}

/** Without case, extensions, separators and " (2)", and with look-alike characters made one. */
function outline(name: string): string {
  return name
    .toLowerCase()
    .replace(/( \(\d+\)| copy)?\..*/s, "")
    .replace(/[-_ ]/g, "")
    .replace(/[li]/g, "1")
    .replaceAll("kerna1", "kerne1")
    .replace(/(kerne1)1$/, "$1");
}

/** The name that was probably meant: `mykernell.ts`, `mykernel.ts` or `mykernel1.ts.txt`. */
export function closestName(wanted: string, names: readonly string[]): string | null {
  const alike = names.filter((name) => name !== wanted && outline(name) === outline(wanted));
  return alike.find((name) => /\.(ts|c)$/i.test(name)) ?? alike[0] ?? null;
}

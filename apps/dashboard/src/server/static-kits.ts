import { staticKitsSchema, type StaticKits } from "#protocol";

/** The assignments of a workbench that is served as plain files. */
export async function fetchStaticKits(): Promise<StaticKits> {
  const response = await fetch("kits.json", { cache: "no-cache" });
  if (!response.ok) throw new Error(`kits.json could not be fetched: status ${response.status}.`);
  return staticKitsSchema.parse(await response.json());
}

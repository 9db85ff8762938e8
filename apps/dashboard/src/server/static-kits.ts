import { staticKitsSchema, type StaticKits } from "#protocol";

/**
 * Fetches the assignments and their kits (the students' starter files). The in-browser editor uses
 * this when it is hosted as static files and has no API server.
 */
export async function fetchStaticKits(): Promise<StaticKits> {
  const response = await fetch("kits.json", { cache: "no-cache" });
  if (!response.ok) throw new Error(`kits.json could not be fetched: status ${response.status}.`);
  return staticKitsSchema.parse(await response.json());
}

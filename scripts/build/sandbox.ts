export async function buildSandbox(): Promise<void> {}

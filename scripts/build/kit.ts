export async function buildKit(): Promise<void> {}

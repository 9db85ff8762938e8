export { DataFolderInUseError, isDataFolderInUse, lockDataFolder } from "./folder-lock.ts";
export { type EmbeddedPostgres, startEmbeddedPostgres } from "./server.ts";
export { hasEmbeddedDatabase, readEmbeddedUrl } from "./layout.ts";

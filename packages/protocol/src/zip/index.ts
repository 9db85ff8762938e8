/**
 * Reads zip archives from users. fflate is used only to inflate, because its own reader trusts the
 * sizes in the headers, ignores checksums, and does not report passwords or links. zip.js is far
 * slower on many small files, and silently leaves files out if an archive understates their number.
 */
export { decodeDos, decodeFileName } from "./names.ts";
export { ZipError } from "./zip-error.ts";
export {
  DEFAULT_ZIP_LIMITS,
  ZipReader,
  isEmptyZip,
  isZip,
  type ZipEntry,
  type ZipLimits,
} from "./reader.ts";

/**
 * Decodes a file's bytes into text, whatever its encoding, and explains the common syntax errors.
 */
export { explainSyntaxError } from "./explain-syntax-error.ts";
export { readSource } from "./read-source.ts";

export { explainSyntaxError } from "./explain-syntax-error.ts";
export { readSource } from "./read-source.ts";

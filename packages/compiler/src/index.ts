/**
 * Compiles TypeScript to JavaScript that counts its steps, and can be suspended and resumed. A file
 * is parsed, its names are bound and checked (analysis/), and each function is lowered to a state
 * machine (lowering/), which runtime/ runs.
 */
export { compile } from "./compile.ts";
export { typeDeclarations } from "./declarations.ts";

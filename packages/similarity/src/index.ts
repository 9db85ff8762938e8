/**
 * Finds similar files. Each file becomes a list of tokens, with its macros expanded and without
 * names, comments or layout. That list becomes a set of token n-grams, called passages, none of
 * which crosses a function's boundary. Passages from the starter code are dropped, and files whose
 * sets are then equal are always reported as a match. For the other files, the passages that most
 * files have are dropped too, and the similarity of two files is the Dice coefficient of their
 * remaining sets.
 */
export { findSimilar } from "./compare.ts";
export type { NamedText } from "./documents.ts";

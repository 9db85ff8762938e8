/**
 * Finds similar files. Each file becomes a list of tokens, with its macros expanded and without
 * names, comments or layout. That list becomes a set of passages, which are all the runs of a few
 * tokens within one function. The skeleton's passages are dropped, and files that are then
 * identical are always listed. For the other files, the passages that most files have are dropped
 * too, and the similarity of two files is the Dice coefficient of their remaining sets.
 */
export { findSimilar } from "./compare.ts";
export type { NamedText } from "./documents.ts";

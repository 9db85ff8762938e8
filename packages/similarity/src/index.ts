/**
 * Finds files that are alike. Each becomes a list of tokens, with its macros expanded and without
 * names, comments or layout, and then a set of passages: every run of a few tokens within one
 * function. The skeleton's passages are dropped, and files that are then identical are always listed.
 * For the others, the passages that most files have are dropped too, and two files are as alike as
 * what is left of their sets.
 */
export { findSimilar } from "./compare.ts";
export type { NamedText } from "./documents.ts";

/**
 * These components import the viewer and its parsers, which are large. They are a separate chunk
 * that loads after the editor.
 */
export { Recorded } from "./recorded.tsx";
export { TestResult } from "./test-result.tsx";

/**
 * These components import the viewer of recorded runs and its syntax-highlighting parsers, which
 * are large. They are a separate chunk that loads after the editor.
 */
export { ReplayViewer } from "./recorded.tsx";
export { TestResult } from "./test-result.tsx";

/**
 * These components import the viewer of recorded runs and its syntax-highlighting parsers, which
 * are large. So the components are bundled as a separate chunk, which loads after the editor.
 */
export { ReplayViewer } from "./replay-viewer.tsx";
export { TestResult } from "./test-result.tsx";

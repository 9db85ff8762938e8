/** The entry point of the page that `umix run --record` saves. The page embeds the recording. */
import "../styles/tokens.css";
import "../styles/base.css";
import "../styles/layout.css";
import "../styles/controls.css";
import { createRoot } from "react-dom/client";
import type { Recording } from "#protocol";
import { Viewer } from "./viewer.tsx";

const root = document.getElementById("root");
const data = document.getElementById("recording")?.textContent;
if (!root || !data) throw new Error("The page has no #root, or no #recording.");

// The recording is not validated here, because the command that wrote the page has done that.
const recording = JSON.parse(data) as Recording;

createRoot(root).render(
  <main className="saved-recording stack">
    <h1>A run of Umix</h1>
    <Viewer recording={recording} />
  </main>,
);

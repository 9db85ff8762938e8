/**
 * Builds one HTML file that holds a recording and the viewer, and that needs no server or network.
 */
import { createHash } from "node:crypto";
import { readFile } from "node:fs/promises";
import { installedPath } from "#installation";
import type { Recording } from "#protocol";

const hashOf = (text: string): string =>
  `'sha256-${createHash("sha256").update(text).digest("base64")}'`;

export async function buildViewerHtml(recording: Recording): Promise<string> {
  const [script, styles] = await Promise.all([
    readFile(installedPath("dist/viewer/viewer.js"), "utf8"),
    readFile(installedPath("dist/viewer/viewer.css"), "utf8"),
  ]);
  // Every "<" is escaped, so that a student's text cannot close the script element that holds it.
  const data = JSON.stringify(recording).replaceAll("<", "\\u003c");
  const policy = `default-src 'none'; img-src data:; script-src ${hashOf(script)}; style-src ${hashOf(styles)}`;
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${policy}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>A recording of Umix</title>
<link rel="icon" href="data:,">
<style>${styles}</style>
</head>
<body>
<div id="root"></div>
<script id="recording" type="application/json">${data}</script>
<script>${script}</script>
</body>
</html>
`;
}

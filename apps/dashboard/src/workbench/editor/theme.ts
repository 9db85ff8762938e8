/**
 * The editor's styles. They use the dashboard's CSS variables, and so follow the light or dark
 * theme.
 */
import { HighlightStyle, syntaxHighlighting } from "@codemirror/language";
import { EditorView } from "@codemirror/view";
import { tags } from "@lezer/highlight";

const BORDER = "1px solid var(--line)";
const CONTROL = {
  border: "1px solid var(--line-strong)",
  borderRadius: "var(--radius)",
  background: "var(--surface)",
  color: "var(--text)",
  font: "inherit",
};

const editorStyles = EditorView.theme({
  "&": { height: "100%", background: "var(--surface)", color: "var(--text)" },
  "&.cm-focused": { outline: "none" },
  "&.cm-focused .cm-gutters": { boxShadow: "inset 2px 0 var(--accent)" },
  ".cm-scroller": { font: "var(--editor-font-size) / 1.6 var(--mono)" },
  ".cm-content": { caretColor: "var(--text)", fontVariantLigatures: "none" },
  ".cm-gutters": { border: "none", background: "var(--surface)", color: "var(--muted)" },
  ".cm-activeLine, .cm-activeLineGutter": { background: "transparent" },
  "&.cm-focused .cm-activeLine": { background: "color-mix(in srgb, var(--text) 4%, transparent)" },
  "&.cm-focused .cm-activeLineGutter": { color: "var(--text)" },
  "&.cm-focused .cm-matchingBracket": { background: "var(--line)" },
  ".cm-searchMatch": { background: "var(--warn-tint)", outline: "1px solid var(--warn)" },
  ".cm-searchMatch-selected": { background: "var(--accent-tint)" },
  ".cm-panels": { background: "var(--page)", color: "var(--text)", fontSize: "var(--small)" },
  ".cm-panels-top": { borderBottom: BORDER },
  ".cm-panels-bottom": { borderTop: BORDER },
  ".cm-textfield, .cm-button": CONTROL,
  ".cm-panel.cm-search [name=close]": { color: "inherit" },
  ".cm-tooltip": { ...CONTROL, maxWidth: "min(480px, 90vw)", boxShadow: "var(--shadow)" },
  ".cm-tooltip.cm-tooltip-autocomplete > ul": { fontFamily: "var(--mono)" },
  ".cm-tooltip-autocomplete ul li[aria-selected]": {
    background: "var(--accent)",
    color: "var(--on-accent)",
  },
  ".cm-explanation": { padding: "4px 12px" },
  ".cm-explanation code": { color: "var(--text)", fontFamily: "var(--mono)", fontWeight: "600" },
  ".cm-panel.cm-explanation": { color: "var(--muted)" },
  ".cm-diagnostic": { whiteSpace: "pre-wrap" },
});

const syntaxColours = HighlightStyle.define([
  { tag: [tags.keyword, tags.meta], color: "var(--keyword)" },
  { tag: [tags.number, tags.bool, tags.atom], color: "var(--literal)" },
  { tag: tags.string, color: "var(--string)" },
  { tag: [tags.typeName, tags.className], color: "var(--type)" },
  { tag: tags.comment, color: "var(--muted)" },
]);

export const theme = [editorStyles, syntaxHighlighting(syntaxColours)];

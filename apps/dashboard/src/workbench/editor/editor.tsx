import { useEffect, useEffectEvent, useLayoutEffect, useRef, type ReactNode } from "react";
import type { Api, SourceFile } from "#umix";
import { EditorHost, type EditorEvents } from "./editor-host.ts";
import type { EditorMark } from "./marks.ts";

interface EditorProps extends EditorEvents {
  file: SourceFile;
  /** The calls and constants of Umix that the file may use. */
  api: Api;
  /**
   * The errors and warnings to underline. While the text is being checked this is null, and the
   * previous underlines stay and move with the edits.
   */
  diagnostics: readonly EditorMark[] | null;
  /** A request to move the cursor. Pass a new object each time, even for the same line. */
  lineToReveal: { line: number } | null;
}

export function Editor({
  file,
  api,
  diagnostics,
  lineToReveal,
  ...events
}: EditorProps): ReactNode {
  const element = useRef<HTMLDivElement>(null);
  const host = useRef<EditorHost>(null);
  const onChange = useEffectEvent(events.onChange);
  const onRun = useEffectEvent(events.onRun);
  const onTest = useEffectEvent(events.onTest);
  const onSave = useEffectEvent(events.onSave);

  useLayoutEffect(() => {
    if (element.current === null) throw new Error("The editor has no element.");
    const created = new EditorHost(element.current, {
      onChange: (text) => onChange(text),
      onRun: () => onRun(),
      onTest: () => onTest(),
      onSave: () => onSave(),
    });
    host.current = created;
    return () => created.destroy();
  }, []);

  // A layout effect runs before the next keystroke is handled, so the student cannot type into
  // outdated text.
  useLayoutEffect(() => host.current?.show(file, api), [file, api]);

  useEffect(() => {
    if (diagnostics !== null) host.current?.showDiagnostics(diagnostics);
  }, [diagnostics]);

  useEffect(() => {
    if (lineToReveal !== null) host.current?.goToLine(lineToReveal.line);
  }, [lineToReveal]);

  return <div ref={element} className="editor" />;
}

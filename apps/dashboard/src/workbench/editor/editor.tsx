import { useEffect, useEffectEvent, useLayoutEffect, useRef, type ReactNode } from "react";
import type { Api, SourceFile } from "#umix";
import { EditorHost, type EditorEvents } from "./editor-host.ts";
import type { Mark } from "./marks.ts";

interface EditorProps extends EditorEvents {
  file: SourceFile;
  /** What the file may call. */
  api: Api;
  /** It is null while the text is being checked. The last marks then move along with the edits. */
  marks: readonly Mark[] | null;
  /** The cursor goes to this line whenever this is a new object. */
  jump: { line: number } | null;
}

export function Editor({ file, api, marks, jump, ...events }: EditorProps): ReactNode {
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

  // This runs before the next keystroke can, so that nobody types into a text that has been replaced.
  useLayoutEffect(() => host.current?.show(file, api), [file, api]);

  useEffect(() => {
    if (marks !== null) host.current?.mark(marks);
  }, [marks]);

  useEffect(() => {
    if (jump !== null) host.current?.goToLine(jump.line);
  }, [jump]);

  return <div ref={element} className="editor" />;
}

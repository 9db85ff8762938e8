/**
 * One CodeMirror view that shows one file at a time, and keeps each file's cursor and undo history.
 */
import { isolateHistory } from "@codemirror/commands";
import { setDiagnostics } from "@codemirror/lint";
import { Annotation, Compartment, EditorState, Prec, type ChangeSpec } from "@codemirror/state";
import type { StateEffect } from "@codemirror/state";
import { EditorView, keymap } from "@codemirror/view";
import { isProgram, isSourceName } from "#student";
import { languageOf, type Api, type SourceFile } from "#umix";
import { openingCommentOf } from "../reading/exercise-text.ts";
import { toEditorDiagnostic, type EditorMark } from "./marks.ts";
import { loadGrammar, setup } from "./setup.ts";
import { umixApiExtension } from "./umix-api.ts";

export interface EditorEvents {
  onChange: (text: string) => void;
  /** Ctrl+Enter was pressed. */
  onRun: () => void;
  /** Ctrl+Shift+Enter was pressed. */
  onTest: () => void;
  /** Ctrl+S was pressed. */
  onSave: () => void;
}

/**
 * Marks a change that did not come from the student's typing, so that `onChange` is not called for
 * it.
 */
const externalChange = Annotation.define<true>();
const grammar = new Compartment();

/**
 * If a program opens with a comment of more lines than this, the editor scrolls past that comment.
 */
const MAX_OPENING_COMMENT_LINES = 12;

/**
 * Returns the edit that turns `before` into `after`. It leaves their common prefix and suffix
 * alone, so that the cursor stays in place.
 */
function smallestChange(before: string, after: string): ChangeSpec {
  const shorter = Math.min(before.length, after.length);
  let start = 0;
  while (start < shorter && before[start] === after[start]) start++;
  let end = 0;
  while (end < shorter - start && before.at(-1 - end) === after.at(-1 - end)) end++;
  return { from: start, to: before.length - end, insert: after.slice(start, after.length - end) };
}

export class EditorHost {
  readonly #view: EditorView;
  readonly #events: EditorEvents;
  /** The editor's state and scroll position for each file that was shown earlier, by name. */
  readonly #savedStates = new Map<string, { state: EditorState; scroll: StateEffect<unknown> }>();
  #name: string | null = null;

  constructor(element: HTMLElement, events: EditorEvents) {
    // Outside a shadow root, CodeMirror adds <style> elements, which the content security policy
    // blocks. Inside one it uses adopted style sheets.
    const root = element.shadowRoot ?? element.attachShadow({ mode: "open" });
    this.#view = new EditorView({ parent: root, root });
    this.#events = events;
  }

  /**
   * Shows a file. `api` lists the Umix calls that the file may make, for autocompletion. If the
   * file's text differs from the editor's, the editor's text is replaced in a way that the student
   * can undo.
   */
  show(file: SourceFile, api: Api): void {
    const view = this.#view;
    if (file.name !== this.#name) {
      if (this.#name !== null)
        this.#savedStates.set(this.#name, { state: view.state, scroll: view.scrollSnapshot() });
      this.#name = file.name;
      const earlier = this.#savedStates.get(file.name);
      view.setState(earlier?.state ?? this.#createState(file, api));
      if (earlier) view.dispatch({ effects: earlier.scroll });
      else if (isProgram(file)) this.#skipLongComment();
      else view.dispatch({ scrollIntoView: true });
      void this.#addGrammar(file.name);
    }
    const shown = view.state.doc.toString();
    const wanted = view.state.toText(file.text).toString();
    if (shown === wanted) return;
    view.dispatch({
      changes: smallestChange(shown, wanted),
      annotations: [externalChange.of(true), isolateHistory.of("full")],
    });
  }

  showDiagnostics(marks: readonly EditorMark[]): void {
    const { state } = this.#view;
    const diagnostics = marks.map((mark) => toEditorDiagnostic(state.doc, mark));
    this.#view.dispatch(setDiagnostics(state, diagnostics));
  }

  goToLine(line: number): void {
    const { doc } = this.#view.state;
    const anchor = doc.line(Math.min(line, doc.lines)).from;
    const effects = EditorView.scrollIntoView(anchor, { y: "center" });
    this.#view.dispatch({ selection: { anchor }, effects });
    this.#view.focus();
  }

  destroy(): void {
    this.#name = null;
    this.#view.destroy();
  }

  /**
   * Scrolls past an exercise's opening comment, since the side panel shows the same instructions.
   */
  #skipLongComment(): void {
    const { doc } = this.#view.state;
    const { length } = openingCommentOf(doc.toString());
    const anchor =
      length > MAX_OPENING_COMMENT_LINES ? doc.line(Math.min(length + 1, doc.lines)).from : 0;
    const effects = EditorView.scrollIntoView(anchor, { y: "start" });
    this.#view.dispatch({ selection: { anchor }, effects });
  }

  #createState({ name, text }: SourceFile, api: Api): EditorState {
    const { onChange, onRun, onTest, onSave } = this.#events;
    const handledBy = (handler: () => void) => (): boolean => {
      handler();
      return true;
    };
    const keys = keymap.of([
      { key: "Mod-Enter", run: handledBy(onRun) },
      { key: "Mod-Shift-Enter", run: handledBy(onTest) },
      { key: "Mod-s", run: handledBy(onSave) },
    ]);
    const reportTyping = EditorView.updateListener.of(({ docChanged, transactions, state }) => {
      if (docChanged && !transactions.some((one) => one.annotation(externalChange)))
        onChange(state.doc.toString());
    });
    return EditorState.create({
      doc: text,
      extensions: [
        Prec.high(keys),
        setup,
        grammar.of([]),
        isSourceName(name) ? umixApiExtension(api, languageOf(name)) : [],
        EditorView.contentAttributes.of({ "aria-label": name, tabindex: "0" }),
        reportTyping,
      ],
    });
  }

  async #addGrammar(name: string): Promise<void> {
    if (!isSourceName(name)) return;
    // Without the network the file stays uncoloured, and can still be edited.
    const loaded = await loadGrammar(languageOf(name)).catch(() => []);
    if (name === this.#name) this.#view.dispatch({ effects: grammar.reconfigure(loaded) });
  }
}

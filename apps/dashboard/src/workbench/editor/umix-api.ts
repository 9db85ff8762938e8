/** Autocompletion and hover documentation for the Umix functions and constants of an assignment. */
import {
  ifNotIn,
  insertCompletionText,
  type Completion,
  type CompletionSource,
} from "@codemirror/autocomplete";
import { EditorState, type ChangeSpec, type Extension } from "@codemirror/state";
import { hoverTooltip, showPanel, type EditorView } from "@codemirror/view";
import type { Api, Call, Language } from "#umix";

interface Explanation {
  name: string;
  declaration: string;
  doc: string;
  type: "function" | "constant";
  /**
   * Whether it is offered as a completion. A call that the assignment forbids is not, though it is
   * still explained.
   */
  isOffered: boolean;
}

const KEYBOARD_HINT = "Tab indents. To leave the editor, press Escape and then Tab.";
const UMIX_IMPORT = /^import \{[\w\s,]*\} from ["']umix\//m;

/** A call with no prototype in C's headers is shown with the parameters that TypeScript declares. */
function declarationOf({ name, ts, c }: Call, language: Language): string | undefined {
  const inTypeScript = ts === undefined ? undefined : `${name}${ts}`;
  return language === "c" ? (c ?? inTypeScript) : inTypeScript;
}

function explanationsByName(
  { calls, constants }: Api,
  language: Language,
): Map<string, Explanation> {
  const all = new Map<string, Explanation>();
  for (const call of calls) {
    const { name, doc, isBuiltinSolution = false } = call;
    const declaration = declarationOf(call, language);
    if (declaration === undefined) continue;
    all.set(name, { name, declaration, doc, type: "function", isOffered: !isBuiltinSolution });
  }
  for (const [name, [value, doc]] of Object.entries(constants)) {
    const declaration = `${name} = ${value}`;
    all.set(name, { name, declaration, doc, type: "constant", isOffered: true });
  }
  return all;
}

/**
 * Returns the change that adds `name` to the file's import from Umix. There is no change if the
 * name is imported already, or if the cursor is not below that import.
 */
function addImportChange(name: string, state: EditorState, cursor: number): ChangeSpec {
  const match = UMIX_IMPORT.exec(state.doc.toString());
  if (match === null || cursor <= match.index + match[0].length) return [];
  if (match[0].split(/\W/).includes(name)) return [];
  return { from: match.index + "import {".length, insert: ` ${name},` };
}

function completionOf({ name, doc, declaration, type }: Explanation): Completion {
  return {
    label: name,
    type,
    info: `${declaration}\n${doc}`,
    boost: 1,
    apply(view, _, from, to) {
      const { state } = view;
      view.dispatch(insertCompletionText(state, name, from, to), {
        changes: addImportChange(name, state, from),
      });
    },
  };
}

function completions(all: Map<string, Explanation>): Extension {
  const options = [...all.values()].filter(({ isOffered }) => isOffered).map(completionOf);
  const source: CompletionSource = (context) => {
    const word = context.matchBefore(/\b[A-Z_]\w*/i);
    if (word === null && !context.explicit) return null;
    return { from: word?.from ?? context.pos, options, validFor: /^\w*$/ };
  };
  const autocomplete = ifNotIn(["LineComment", "BlockComment", "String"], source);
  return EditorState.languageData.of(() => [{ autocomplete }]);
}

function renderExplanation({ declaration, doc }: Explanation): Node[] {
  const code = document.createElement("code");
  code.textContent = declaration;
  return [code, document.createTextNode(` ${doc}`)];
}

export function umixApiExtension(api: Api, language: Language): Extension {
  const all = explanationsByName(api, language);

  function explainedAt(state: EditorState, position: number): Explanation | undefined {
    const word = state.wordAt(position);
    return word === null ? undefined : all.get(state.sliceDoc(word.from, word.to));
  }

  const onHover = hoverTooltip(({ state }, position) => {
    const explained = explainedAt(state, position);
    if (explained === undefined) return null;
    const dom = document.createElement("div");
    dom.className = "cm-explanation";
    dom.append(...renderExplanation(explained));
    return { pos: position, above: true, create: () => ({ dom }) };
  });

  // Keyboard and touch users cannot hover, so a panel under the editor also documents the name at
  // the cursor.
  const atCursor = showPanel.of((view: EditorView) => {
    const dom = document.createElement("div");
    dom.className = "cm-explanation";
    const show = ({ state }: { state: EditorState }): void => {
      const explained = explainedAt(state, state.selection.main.head);
      dom.replaceChildren(...(explained ? renderExplanation(explained) : [KEYBOARD_HINT]));
    };
    show(view);
    return { dom, update: show };
  });

  return [completions(all), onHover, atCursor];
}

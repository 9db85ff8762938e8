/**
 * The workbench, in which a student writes, runs and tests an assignment. It never calls the
 * server. The page that renders it supplies the assignment's parts (such as pa3 and pa3-road, each
 * with its starter files and tests), the storage for drafts, and any controls for turning in.
 */
import { X } from "lucide-react";
import { useEffect, useState, type ReactNode } from "react";
import type { BrowserEngine } from "#browser";
import { isSourceName } from "#student";
import { languageOf, type Language, type SourceFile } from "#umix";
import { getTabItem, setTabItem } from "../server/tab-storage.ts";
import { LANGUAGE_NAMES } from "../text/labels.ts";
import { Notice } from "../ui/notice.tsx";
import { EditorWithPanel } from "./editor-with-panel.tsx";
import { DraftNotices, SaveStatus } from "./drafts/draft-notices.tsx";
import type { DraftsState } from "./drafts/drafts.ts";
import { useDrafts } from "./drafts/use-drafts.ts";
import { chooseLanguage, folderOf, type Folder } from "./files/folder.ts";
import { replaceDraft } from "./files/keep.ts";
import { readUploaded } from "./files/upload.ts";
import type { WorkbenchAssignment } from "./part.ts";
import { ToolButton } from "./tool-button.tsx";
import "./workbench.css";

/** What the workbench passes to `actions`, which is where the controls for turning in are drawn. */
export interface Workspace {
  /** The files of the part that is shown, in the chosen language. */
  folder: Folder;
  /** The folders of all parts, including `folder`. */
  folders: Folder[];
  /**
   * Saves the file as a draft, opens it, and shows a notice. `origin` names its source in that
   * notice, such as "Turn-in #2".
   */
  importFile: (file: SourceFile, origin: string) => void;
}

interface WorkbenchProps {
  engine: BrowserEngine;
  /** All the parts of the assignment. This must be the same array in each render. */
  parts: readonly WorkbenchAssignment[];
  /**
   * The part that is shown. Pass its name as the React `key`, so that a change of part resets the
   * workbench.
   */
  part: WorkbenchAssignment;
  /** The title, and the links to the other parts. */
  heading: ReactNode;
  /**
   * `label` is the status once everything is saved. `explanation` tells where drafts are stored, in
   * the Help tab.
   */
  draftStorage: { label: string; explanation: string };
  actions?: (workspace: Workspace) => ReactNode;
}

interface Note {
  tone: "info" | "bad";
  text: string;
}

/** Works like `useState`, but the value survives a reload of this tab. */
function useTabStorageState(
  key: string,
  initialValue: () => string,
): [string, (value: string) => void] {
  const [value, setValue] = useState(() => getTabItem(key) ?? initialValue());
  useEffect(() => setTabItem(key, value), [key, value]);
  return [value, setValue];
}

const LAST_LANGUAGE_KEY = "workbench language";
const languageKeyOf = ({ name }: WorkbenchAssignment): string => `${LAST_LANGUAGE_KEY} ${name}`;

function languageFor(
  part: WorkbenchAssignment,
  texts: DraftsState["texts"],
  lastInThisAssignment: string | null,
): Language {
  return chooseLanguage(part, texts, {
    lastInThisAssignment,
    lastInAnyAssignment: getTabItem(LAST_LANGUAGE_KEY),
  });
}

export function Workbench(props: WorkbenchProps): ReactNode {
  const { engine, parts, part, heading, draftStorage, actions } = props;
  const partsWithState = useDrafts(parts);
  const { texts } = part.drafts.getState();
  const [preferredLanguage, setPreferredLanguage] = useTabStorageState(languageKeyOf(part), () =>
    languageFor(part, texts, null),
  );
  const [openName, setOpenName] = useTabStorageState(`workbench file ${part.name}`, () => "");
  const [notes, setNotes] = useState<Note[]>([]);
  const folder = folderOf(part, texts, languageFor(part, texts, preferredLanguage));
  const file = folder.files.find(({ name }) => name === openName) ?? folder.solution;
  const folders = partsWithState.map(({ part: other, state }) => {
    if (other === part) return folder;
    const language = languageFor(other, state.texts, getTabItem(languageKeyOf(other)));
    return folderOf(other, state.texts, language);
  });

  useEffect(() => {
    document.title = `${part.title} · Umix workbench`;
  }, [part.title]);

  function switchLanguage(language: string): void {
    setTabItem(LAST_LANGUAGE_KEY, language);
    setPreferredLanguage(language);
  }

  function open(name: string): void {
    if (isSourceName(name)) setPreferredLanguage(languageOf(name));
    setOpenName(name);
  }

  function importFile(incoming: SourceFile, origin: string): Note {
    const copy = replaceDraft(part, incoming);
    open(incoming.name);
    const kept = copy === null ? "" : ` Your earlier text is kept as ${copy}.`;
    return { tone: "info", text: `${origin} is open as ${incoming.name}.${kept}` };
  }

  async function upload(chosen: File[]): Promise<void> {
    const results: Note[] = [];
    for (const one of chosen) {
      try {
        results.push(importFile(await readUploaded(engine, part, one), "Your upload"));
      } catch (error) {
        const text = `${one.name} was not uploaded. ${(error as Error).message}`;
        results.push({ tone: "bad", text });
      }
    }
    setNotes(results);
  }

  return (
    <div className="workbench">
      <div className="bench-head">
        {heading}
        {part.languages.length > 1 && (
          <select
            aria-label="Language"
            value={folder.language}
            onChange={({ target }) => switchLanguage(target.value)}
          >
            {part.languages.map((language) => (
              <option key={language} value={language}>
                {LANGUAGE_NAMES[language]}
              </option>
            ))}
          </select>
        )}
        <div className="row end">
          <SaveStatus
            states={partsWithState.map(({ state }) => state)}
            savedLabel={draftStorage.label}
          />
          {actions?.({
            folder,
            folders,
            importFile: (incoming, origin) => setNotes([importFile(incoming, origin)]),
          })}
        </div>
      </div>
      <div className="bench-notices stack tight">
        {partsWithState.map((one) => (
          <DraftNotices key={one.part.name} assignment={one.part} state={one.state} />
        ))}
        {notes.length > 0 && (
          <Notice
            tone={notes.some(({ tone }) => tone === "bad") ? "bad" : "info"}
            role="status"
            action={<ToolButton icon={X} label="Dismiss" onClick={() => setNotes([])} />}
          >
            {notes.map(({ text }) => text).join("\n")}
          </Notice>
        )}
      </div>
      <EditorWithPanel
        key={folder.language}
        engine={engine}
        folder={folder}
        file={file}
        draftsExplanation={draftStorage.explanation}
        onOpen={open}
        onUpload={(chosen) => void upload(chosen)}
      />
    </div>
  );
}

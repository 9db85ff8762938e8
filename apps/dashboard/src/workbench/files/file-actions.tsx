import { strToU8, zipSync } from "fflate";
import { Download, FilePlus, FolderDown, RotateCcw, Trash2, Upload } from "lucide-react";
import { useRef, useState, type ChangeEvent, type ReactNode } from "react";
import type { SourceFile } from "#umix";
import { saveFile } from "../../ui/save-file.ts";
import { ToolButton } from "../tool-button.tsx";
import { DiscardDialog, NewFileDialog } from "./file-dialogs.tsx";
import { isUnchangedFromKit, type Folder } from "./folder.ts";

interface FileActionsProps {
  folder: Folder;
  file: SourceFile;
  onOpen: (name: string) => void;
  onUpload: (chosen: File[]) => void;
}

function downloadAll({ assignment, files }: Folder): void {
  const entries = files.map(({ name, text }) => [name, strToU8(text)] as const);
  saveFile(`${assignment.name}.zip`, zipSync(Object.fromEntries(entries)));
}

export function FileActions({ folder, file, onOpen, onUpload }: FileActionsProps): ReactNode {
  const [dialog, setDialog] = useState<"new" | "discard" | null>(null);
  const chooser = useRef<HTMLInputElement>(null);
  const close = (): void => setDialog(null);
  const isStarterFile = folder.starterFiles.has(file.name);

  function upload({ target }: ChangeEvent<HTMLInputElement>): void {
    onUpload([...(target.files ?? [])]);
    // The input is cleared, because choosing the same file again would otherwise fire no change
    // event.
    target.value = "";
  }

  return (
    <div className="row file-actions">
      <ToolButton icon={FilePlus} label="New file" onClick={() => setDialog("new")} />
      <ToolButton icon={Upload} label="Upload files" onClick={() => chooser.current?.click()} />
      <ToolButton
        icon={Download}
        label="Download this file"
        onClick={() => saveFile(file.name, file.text)}
      />
      <ToolButton
        icon={FolderDown}
        label="Download all files"
        onClick={() => downloadAll(folder)}
      />
      <ToolButton
        icon={isStarterFile ? RotateCcw : Trash2}
        label={isStarterFile ? "Reset this file" : "Delete this file"}
        disabled={isUnchangedFromKit(folder, file)}
        onClick={() => setDialog("discard")}
      />
      <input ref={chooser} type="file" multiple hidden onChange={upload} />
      {dialog === "new" && <NewFileDialog folder={folder} onOpen={onOpen} onClose={close} />}
      {dialog === "discard" && <DiscardDialog folder={folder} name={file.name} onClose={close} />}
    </div>
  );
}

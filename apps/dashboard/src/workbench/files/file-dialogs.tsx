import { useState, type ReactNode, type SubmitEvent } from "react";
import { isWorkloadName } from "#student";
import { languageOf, type Language } from "#umix";
import { Dialog } from "../../ui/dialog.tsx";
import { Input } from "../../ui/field.tsx";
import { Notice } from "../../ui/notice.tsx";
import { hasWorkloads } from "../engine/jobs.ts";
import type { Folder } from "./folder.ts";
import { problemWithName } from "./upload.ts";

const PROGRAM_TEMPLATES: Record<Language, string> = {
  typescript: `import { Printf } from "umix/user";

export function Main(): void {
  Printf("Hello\\n");
}
`,
  c: `#include "aux.h"
#include "umix.h"

void Main ()
{
    Printf ("Hello\\n");
}
`,
};
const WORKLOAD_TEMPLATE =
  "// Write a workload here. The Assignment tab lists the words that a workload can contain.\n";

interface DialogProps {
  folder: Folder;
  onClose: () => void;
}

export function NewFileDialog(props: DialogProps & { onOpen: (name: string) => void }): ReactNode {
  const { folder, onOpen, onClose } = props;
  const { assignment, language, starterFiles } = folder;
  const [name, setName] = useState("");
  const [problem, setProblem] = useState<string | null>(null);

  function create(event: SubmitEvent): void {
    event.preventDefault();
    const chosen = name.trim();
    const isTaken = starterFiles.has(chosen) || assignment.drafts.getState().texts.has(chosen);
    const refusal = isTaken
      ? `A file named ${chosen} already exists. Choose another name.`
      : problemWithName(assignment, chosen);
    setProblem(refusal);
    if (refusal !== null) return;
    const text = isWorkloadName(chosen) ? WORKLOAD_TEMPLATE : PROGRAM_TEMPLATES[languageOf(chosen)];
    assignment.drafts.edit(chosen, text);
    onOpen(chosen);
    onClose();
  }

  const program = language === "c" ? "mine.c" : "mine.ts";
  const hint = hasWorkloads(assignment.kind)
    ? `Use a name such as ${program} for a program, or mine.workload for a workload. The file will run with your tests.`
    : `Use a name such as ${program}. The program will run with your tests.`;
  return (
    <Dialog title="New file" onClose={onClose}>
      <form className="stack" onSubmit={create}>
        <Input
          label="Name"
          hint={hint}
          value={name}
          onChange={({ target }) => setName(target.value)}
          autoCapitalize="off"
          spellCheck={false}
          required
        />
        {problem !== null && (
          <Notice tone="bad" role="alert">
            {problem}
          </Notice>
        )}
        <div className="row end">
          <button className="button primary">Create</button>
        </div>
      </form>
    </Dialog>
  );
}

export function DiscardDialog({
  folder,
  name,
  onClose,
}: DialogProps & { name: string }): ReactNode {
  const isStarterFile = folder.starterFiles.has(name);

  function discard(): void {
    folder.assignment.drafts.edit(name, null);
    onClose();
  }

  return (
    <Dialog title={isStarterFile ? `Reset ${name}?` : `Delete ${name}?`} onClose={onClose}>
      <div className="stack">
        <p>
          {isStarterFile
            ? "The file will go back to the text that was handed out, and your changes will be lost."
            : "Its text will be lost."}{" "}
          No turn-in is affected.
        </p>
        <div className="row end">
          <button type="button" className="button" onClick={onClose}>
            Cancel
          </button>
          <button type="button" className="button danger" onClick={discard}>
            {isStarterFile ? "Reset" : "Delete"}
          </button>
        </div>
      </div>
    </Dialog>
  );
}

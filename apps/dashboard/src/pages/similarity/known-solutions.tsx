import { useState, type ReactNode } from "react";
import { pickKnownSolutions } from "#downloads";
import { kindNamed } from "#kinds";
import { pluralise } from "#umix";
import { useApi } from "../../server/queries.ts";
import type { Send } from "../../server/send.ts";
import { useAssignment } from "../../shell/course.ts";
import { DialogAction } from "../../ui/action.tsx";
import { Card } from "../../ui/card.tsx";
import { FolderInput, Input } from "../../ui/field.tsx";
import type { FormValues } from "../../ui/form-values.ts";
import { Setting } from "../../ui/setting.tsx";
import { readChosenFiles } from "../grades/chosen-files.ts";

export function KnownSolutions(): ReactNode {
  const { name, kind } = useAssignment();
  const params = { assignment: name };
  const names = useApi("listKnownSolutions", { params }).data?.names;
  const [ignoredFiles, setIgnoredFiles] = useState<string[]>([]);
  if (names === undefined) return null;

  async function store(form: FormValues, send: Send): Promise<string[]> {
    const picked = await pickKnownSolutions(await readChosenFiles(form), kindNamed(kind));
    if (picked.files.length === 0)
      throw new Error(`Choose an archive or a folder that holds solutions to ${name}.`);
    await send.setKnownSolutions({ params, body: { files: picked.files } });
    return picked.skipped;
  }

  const actions = (
    <>
      {names.length > 0 && (
        <DialogAction
          label="Remove them"
          variant="quiet"
          title="Remove the known solutions"
          submitLabel="Remove"
          danger
          submit={(_, send) => send.removeKnownSolutions({ params })}
        >
          <p>Turn-ins will be compared only with each other.</p>
        </DialogAction>
      )}
      <DialogAction
        label="Store solutions"
        variant="compact"
        title="Store known solutions"
        submitLabel="Store"
        submit={store}
        onDone={setIgnoredFiles}
      >
        <p>
          The solutions that you upload replace all the stored ones. Files for other assignments are
          ignored.
        </p>
        <Input label="A zip archive" name="archive" type="file" accept=".zip" />
        <FolderInput label="Or a folder" name="folder" />
      </DialogAction>
    </>
  );
  return (
    <Card title="Known solutions" flush>
      <Setting name="Stored" actions={actions}>
        {names.length === 0
          ? "None. Add solutions found online or from earlier terms, and turn-ins will be compared with them too."
          : pluralise(names.length, "file")}
        {ignoredFiles.length > 0 && (
          <details>
            <summary>{pluralise(ignoredFiles.length, "file")} ignored</summary>
            <p className="prose small">{ignoredFiles.join("\n")}</p>
          </details>
        )}
      </Setting>
    </Card>
  );
}

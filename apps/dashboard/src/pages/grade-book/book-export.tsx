import { Download } from "lucide-react";
import type { ReactNode } from "react";
import type { GradeExport } from "#protocol";
import { api } from "../../server/api.ts";
import { DialogAction } from "../../ui/action.tsx";
import { Select } from "../../ui/field.tsx";
import type { FormValues } from "../../ui/form-values.ts";
import { BYTE_ORDER_MARK, saveFile } from "../../ui/save-file.ts";
import { Warnings } from "../../ui/warnings.tsx";
import { ZeroesCheckbox } from "../grades/zeroes-checkbox.tsx";

export function BookExport({ onSaved }: { onSaved: (saved: GradeExport) => void }): ReactNode {
  async function save(form: FormValues): Promise<GradeExport> {
    const format = form.text("format");
    const exported = await api.exportGradeBook({
      query: {
        format: format === "canvas" ? "canvas" : "csv",
        missing: form.isChecked("zero") ? "zero" : "empty",
      },
    });
    const byteOrderMark = format === "excel" ? BYTE_ORDER_MARK : "";
    for (const file of [exported, ...exported.furtherFiles])
      saveFile(file.fileName, byteOrderMark + file.csv);
    return exported;
  }

  return (
    <DialogAction
      label="Export"
      icon={Download}
      title="Export the whole course"
      submitLabel="Download"
      submit={save}
      onDone={onSaved}
    >
      <Select label="Format" name="format">
        <option value="csv">CSV</option>
        <option value="excel">CSV for Excel (keeps accented letters)</option>
        <option value="canvas">CSV for Canvas (only published grades)</option>
      </Select>
      <ZeroesCheckbox />
    </DialogAction>
  );
}

/**
 * Shows an export's warnings. If the export has several files, each gets a download button, because
 * a browser may block all automatic downloads but the first.
 */
export function SavedExport({ saved }: { saved: GradeExport }): ReactNode {
  return (
    <>
      <Warnings of={saved} />
      {saved.furtherFiles.length > 0 && (
        <div className="row">
          {[saved, ...saved.furtherFiles].map(({ fileName, csv }) => (
            <button
              key={fileName}
              type="button"
              className="button compact"
              onClick={() => saveFile(fileName, csv)}
            >
              <Download /> {fileName}
            </button>
          ))}
        </div>
      )}
    </>
  );
}

import type { Diagnosis } from "#protocol";
import type { LineNote } from "../source/source-view.tsx";

/** Marks each diagnosis's line in the source, and then its suspects and its last writes. */
export function notesOfDiagnoses(diagnoses: readonly Diagnosis[]): LineNote[] {
  return diagnoses.flatMap(({ title, line, isCause, suspects = [], lastWrites = [] }) => {
    const notes: LineNote[] = [];
    const label = isCause ? "The cause" : "Went wrong here";
    if (line !== null) notes.push({ line, tone: "bad", label, text: title });
    for (const { line, reason } of suspects) {
      notes.push({ line, tone: "warn", label: "Suspect", text: reason });
    }
    for (const { line, name, value } of lastWrites) {
      notes.push({ line, tone: "neutral", label: "Last written", text: `${name} = ${value}` });
    }
    return notes;
  });
}

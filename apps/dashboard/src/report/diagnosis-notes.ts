import type { Diagnosis } from "#protocol";
import type { LineNote } from "../source/source-view.tsx";

/** Marks each diagnosis's line in the source, and then its suspects and its last writes. */
export function notesOfDiagnoses(diagnoses: readonly Diagnosis[]): LineNote[] {
  return diagnoses.flatMap(({ title, line, isCause, suspects = [], lastWrites = [] }) => {
    const notes: LineNote[] = [];
    const isSuspect = suspects[0]?.line === line;
    const label = isCause ? "The cause" : isSuspect ? "Likeliest suspect" : "Went wrong here";
    if (line !== null) notes.push({ line, tone: "bad", label, text: title });
    for (const { line, reason } of suspects.slice(isSuspect ? 1 : 0)) {
      notes.push({ line, tone: "warn", label: "Suspect", text: reason });
    }
    for (const { line, name, value } of lastWrites) {
      notes.push({ line, tone: "neutral", label: "Last written", text: `${name} = ${value}` });
    }
    return notes;
  });
}

import type { Diagnosis } from "#protocol";
import type { LineNote } from "../source/source-view.tsx";

/**
 * Returns the notes to show in the source for each diagnosis: one at its own line, one at each
 * other suspected line, and one at each line that last wrote a value that the failure depends on.
 */
export function notesOfDiagnoses(diagnoses: readonly Diagnosis[]): LineNote[] {
  return diagnoses.flatMap(({ title, line, isCause, suspects = [], lastWrites = [] }) => {
    const notes: LineNote[] = [];
    const isSuspect = suspects[0]?.line === line;
    const label = isCause ? "The cause" : isSuspect ? "Most likely cause" : "Went wrong here";
    if (line !== null) notes.push({ line, tone: "bad", label, text: title });
    for (const { line, reason } of suspects.slice(isSuspect ? 1 : 0)) {
      notes.push({ line, tone: "warn", label: "Possible cause", text: reason });
    }
    for (const { line, name, value } of lastWrites) {
      notes.push({
        line,
        tone: "neutral",
        label: "Value last set here",
        text: `${name} = ${value}`,
      });
    }
    return notes;
  });
}

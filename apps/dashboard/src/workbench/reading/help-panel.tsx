import type { ReactNode } from "react";

const COMMANDS = [
  [
    "umix check, make",
    "No command is needed. The editor underlines errors and warnings as you type.",
  ],
  ["umix run FILE", "Open the file, and press Run. The Run tab has its options."],
  ["--trace", "After a run, press Step through it."],
  [
    "--workload",
    "Enter the workload in the Run tab, or save it in a file whose name ends in .workload.",
  ],
  ["umix test", "Press Test. The tests also run as you type."],
  [
    "umix test --random",
    "In the Tests tab, press Try generated tests, if your course offers them.",
  ],
];

const KEYS = [
  ["Ctrl+Enter", "Runs the program."],
  ["Ctrl+Shift+Enter", "Runs the tests."],
  ["Ctrl+Space", "Autocompletes the names of Umix functions."],
  ["F8", "Goes to the next error or warning."],
  ["Ctrl+F", "Finds and replaces."],
  ["Ctrl+/", "Comments or uncomments the selected lines."],
  ["Escape, then Tab", "Leaves the editor."],
];

function TwoColumnTable({ heads, rows }: { heads: [string, string]; rows: string[][] }): ReactNode {
  return (
    <table>
      <thead>
        <tr>
          <th>{heads[0]}</th>
          <th>{heads[1]}</th>
        </tr>
      </thead>
      <tbody>
        {rows.map(([typed, meaning]) => (
          <tr key={typed}>
            <td>
              <code>{typed}</code>
            </td>
            <td>{meaning}</td>
          </tr>
        ))}
      </tbody>
    </table>
  );
}

export function HelpPanel({ draftsExplanation }: { draftsExplanation: string }): ReactNode {
  return (
    <div className="reading">
      <h2>The workbench</h2>
      <p>
        Your code runs in this browser, on the same Umix simulator that the command-line tools use.
      </p>
      <TwoColumnTable heads={["If the assignment says", "Do this here"]} rows={COMMANDS} />
      <h3>Your work</h3>
      <p>{draftsExplanation}</p>
      <h3>Keys in the editor</h3>
      <TwoColumnTable heads={["Key", "What it does"]} rows={KEYS} />
      <p>On a Mac, press ⌘ in place of Ctrl, except with Space.</p>
    </div>
  );
}

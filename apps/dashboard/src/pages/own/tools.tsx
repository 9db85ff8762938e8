import { Link } from "@tanstack/react-router";
import type { ReactNode } from "react";
import { kindNamed } from "#kinds";
import { installCommandFor, type Assignment } from "#protocol";
import { Card } from "../../ui/card.tsx";
import { Copyable } from "../../ui/copyable.tsx";
import "./tools.css";

interface CommandLineStepsProps {
  assignment: Assignment;
  /** The student can turn in now. */
  isOpen: boolean;
}

export function CommandLineSteps({ assignment, isOpen }: CommandLineStepsProps): ReactNode {
  const { name, languages } = assignment;
  const { grader, number, noun } = kindNamed(assignment.kind);
  const { origin } = location;
  const assignmentFlag = name === grader ? "" : ` --assignment ${name}`;
  const languageFlag = languages.includes("typescript") ? "" : " --language c";
  const steps: [what: ReactNode, command: string][] = [
    ["Install the tools. They need Node 20 or later.", installCommandFor(origin)],
    [
      <>
        Run this command to log in. It prints a short code:{" "}
        <Link to="/device">enter that code here</Link>.
      </>,
      `umix login ${origin}`,
    ],
    [
      languages.length > 1 ? (
        <>
          Get the assignment. For C, add <code>--language c</code>.
        </>
      ) : (
        "Get the assignment."
      ),
      `getprogram${number}${assignmentFlag}${languageFlag}`,
    ],
    [`In the assignment's folder, test your ${noun} as often as you like.`, "umix test"],
  ];
  if (isOpen)
    steps.push([
      `Turn in your ${noun}. You can use this command or the form above.`,
      `turninprogram${number}${assignmentFlag}`,
    ]);
  return (
    <Card title="Working on your own machine" flush>
      <ol className="divided">
        {steps.map(([instruction, command], index) => (
          <li key={command} className="columns step-to-take">
            <p>
              <span className="muted">{index + 1}.</span> {instruction}
            </p>
            <Copyable name={`the command of step ${index + 1}`} text={command} />
          </li>
        ))}
      </ol>
    </Card>
  );
}

import { Option, type Command } from "commander";
import { describeGradeValue, describeLateness, type ApiResponse, type StudentRow } from "#protocol";
import { pluralise } from "#umix";
import { UsageFailure } from "../../failure.ts";
import type { Column } from "../../terminal/table.ts";
import { addChangeCommand, sendChange, type ChangeOptions } from "./change.ts";
import {
  addCommand,
  addGroup,
  loadClient,
  printResult,
  printRows,
  printWarnings,
  type JsonOption,
} from "./define.ts";
import { deliverExport, addExportOptions, type ExportFlags } from "./export.ts";
import { printOverview } from "./overview.ts";
import { printStanding } from "./standing.ts";
import { formatSignedPoints } from "./values.ts";

function notesOn(row: StudentRow): string {
  const { grade, extended, rejected, pinned, turnInsAfterPin, unmarked } = row;
  const notes = [
    rejected && "rejected",
    grade.lateDays > 0 && describeLateness(grade),
    extended && "extension",
    row.withheld && "withheld",
    pinned && "turn-in chosen by staff",
    turnInsAfterPin > 0 && `${pluralise(turnInsAfterPin, "newer turn-in")} ignored`,
    grade.overridden && "override",
    grade.markedPoints !== undefined &&
      `${formatSignedPoints(grade.markedPoints)} from hand marking`,
    unmarked.length > 0 && "needs hand marking",
  ];
  return notes.filter(Boolean).join(", ");
}

const COLUMNS: Column<StudentRow>[] = [
  { heading: "Login", cell: ({ login }) => login },
  { heading: "Name", cell: ({ name }) => name },
  { heading: "Grade", cell: ({ grade }) => describeGradeValue(grade), align: "right" },
  { heading: "Turn-ins", cell: ({ submissionCount }) => submissionCount, align: "right" },
  { heading: "Notes", cell: notesOn },
  { heading: "Diagnosis", cell: ({ diagnosis }) => diagnosis?.title ?? null },
];

/**
 * The columns of `umix grades corrected`. Release 1.1.0 could show one grade in an assignment's
 * list of students, and another in the grade book.
 */
const CORRECTED_COLUMNS: Column<ApiResponse<"listCorrectedGrades">["grades"][number]>[] = [
  { heading: "Login", cell: ({ login }) => login },
  { heading: "Name", cell: ({ name }) => name },
  { heading: "Assignment", cell: ({ assignment }) => assignment },
  {
    heading: "1.1.0, student list",
    cell: ({ inList }) => describeGradeValue(inList),
    align: "right",
  },
  {
    heading: "1.1.0, grade book",
    cell: ({ inBook }) => describeGradeValue(inBook),
    align: "right",
  },
  { heading: "Now", cell: ({ now }) => describeGradeValue(now), align: "right" },
];

export function addGradeCommands(program: Command): void {
  const grades = addGroup(
    program,
    "grades",
    "See, publish and export an assignment's grades.",
    "list pa1",
    "export pa1 --format csv",
  );

  addCommand(grades, "list <assignment>", "List every student's grade.", "pa1").action(
    async (assignment: string, options: JsonOption) => {
      const list = await (await loadClient()).listStudents({ params: { assignment } });
      printRows(options, list.students, COLUMNS, "No students. Add them with umix roster import.");
      printWarnings(list);
    },
  );

  addCommand(
    grades,
    "show <assignment> <login>",
    "Show a student's turn-ins, which one counts, and why.",
    "pa1 aexample",
  ).action(async (assignment: string, login: string, options: JsonOption) => {
    const client = await loadClient();
    const standing = await client.getStanding({ params: { assignment, login } });
    printStanding(standing, options);
    printWarnings(standing);
  });

  addCommand(
    grades,
    "corrected",
    "List the grades that release 1.1.0 computed wrongly, with their values then and now.",
    "",
  ).action(async (options: JsonOption) => {
    const corrected = await (await loadClient()).listCorrectedGrades();
    printRows(
      options,
      corrected.grades,
      CORRECTED_COLUMNS,
      "No grade needed correcting: release 1.1.0 computed the same grades as this release.",
    );
  });

  addCommand(grades, "summary <assignment>", "Show how the class is doing.", "pa1").action(
    async (assignment: string, options: JsonOption) => {
      printOverview(await (await loadClient()).getOverview({ params: { assignment } }), options);
    },
  );

  addChangeCommand(
    grades,
    "publish <assignment>",
    "Show students their grades and hidden results, and stop accepting turn-ins.",
    "pa1",
  )
    .option("--force", "publish even if some students' deadlines have not passed")
    .option(
      "--except-extended",
      "leave out students whose extension is still running; their grades are published when it ends",
    )
    .action(publish);

  addChangeCommand(grades, "unpublish <assignment>", "Hide the grades again.", "pa1").action(
    unpublish,
  );

  addExportOptions(
    addCommand(
      grades,
      "export <assignment>",
      "Write the grades as CSV, or as a grade book for Canvas.",
      "pa1 --format csv > pa1.csv",
      "pa1 --format canvas --missing zero --output canvas.csv",
    ),
  )
    .option("--column <heading>", "the assignment's column in Canvas")
    .addOption(
      new Option("--breakdown <by>", "add a column for each rubric heading, or each test").choices([
        "headings",
        "tests",
      ]),
    )
    .action(exportGrades);
}

async function publish(
  assignment: string,
  options: ChangeOptions & { force?: true; exceptExtended?: true },
): Promise<void> {
  const client = await loadClient();
  const params = { assignment };
  const body = { force: options.force, exceptExtended: options.exceptExtended };
  await sendChange(
    options,
    (query) => client.publishGrades({ params, query, body }),
    (result) => {
      const { name, withheld } = result;
      const text =
        withheld.length === 0
          ? `Students now see their grades for ${name}, and can no longer turn in.`
          : `Students now see their grades for ${name}, and can no longer turn in. These students can still turn in, and will see their grades when their extensions end: ${withheld.join(", ")}.`;
      printResult(options, result, text);
    },
  );
}

async function unpublish(assignment: string, options: ChangeOptions): Promise<void> {
  const client = await loadClient();
  await sendChange(
    options,
    (query) => client.unpublishGrades({ params: { assignment }, query }),
    (result) => {
      const text = `The grades of ${result.name} are hidden. Students can turn in again until its closing time.`;
      printResult(options, result, text);
    },
  );
}

async function exportGrades(
  assignment: string,
  options: ExportFlags & { column?: string; breakdown?: "headings" | "tests" },
): Promise<void> {
  const { format, column, missing, breakdown } = options;
  if (column !== undefined && format !== "canvas") {
    throw new UsageFailure("--column can only be used with --format canvas.");
  }
  if (breakdown !== undefined && format !== "csv") {
    throw new UsageFailure("--breakdown can only be used with --format csv.");
  }
  const query = { format, column, missing, breakdown };
  await deliverExport(options, (client) => client.exportGrades({ params: { assignment }, query }));
}

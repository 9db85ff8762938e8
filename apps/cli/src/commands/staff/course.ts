import type { Command } from "commander";
import {
  COURSE_SETTINGS,
  describeGradeValue,
  type CourseSettings,
  type GradeBook,
} from "#protocol";
import { pluralise } from "#umix";
import { wholeNumber } from "../../options.ts";
import type { Column } from "../../terminal/table.ts";
import { addNextTermCommand } from "../service/index.ts";
import { addChangeCommand, sendChange, type ChangeOptions } from "./change.ts";
import {
  addCommand,
  addGroup,
  loadClient,
  formatLabelledValues,
  printResult,
  printRows,
  type JsonOption,
} from "./define.ts";
import { deliverExport, addExportOptions, type ExportFlags } from "./export.ts";
import { addSettingFlags, requireAtLeastOneChange, readSettingFlags } from "./setting-flags.ts";

function printSettings(settings: CourseSettings, options: JsonOption): void {
  const { lateDays, requestDays } = settings;
  const requests =
    requestDays === 0
      ? "not accepted"
      : `for ${pluralise(requestDays, "day")} after a grade is published or changed`;
  printResult(
    options,
    settings,
    formatLabelledValues({
      "Late days": `${lateDays} for each student`,
      "Regrade requests": requests,
    }),
  );
}

function columnsOf({ assignments }: GradeBook): Column<GradeBook["students"][number]>[] {
  return [
    { heading: "Login", cell: ({ login }) => login },
    { heading: "Name", cell: ({ name }) => name },
    ...assignments.map(({ name }, index) => ({
      heading: name,
      cell: ({ grades }: GradeBook["students"][number]) =>
        grades[index] ? describeGradeValue(grades[index]) : null,
      align: "right" as const,
    })),
    {
      heading: "Late days left",
      cell: ({ lateDays }) => `${lateDays.left} of ${lateDays.allowed}`,
      align: "right",
    },
    { heading: "Total", cell: ({ total }) => total, align: "right" },
    { heading: "Percent", cell: ({ percent }) => percent, align: "right" },
  ];
}

export function addCourseCommands(program: Command): void {
  const course = addGroup(
    program,
    "course",
    "Set late days, see or export the whole term's grades, and make the next term's course.",
    "set --late-days 3",
    "grades",
  );

  addCommand(course, "show", "Show the course's settings.", "").action(
    async (options: JsonOption) => {
      printSettings(await (await loadClient()).getCourseSettings(), options);
    },
  );

  const set = addChangeCommand(
    course,
    "set",
    "Change the course's settings. Grades are updated at once.",
    "--late-days 3 --request-days 14",
  );
  addSettingFlags(set, COURSE_SETTINGS).action(async (options: ChangeOptions) => {
    const body = readSettingFlags(options, COURSE_SETTINGS);
    requireAtLeastOneChange(body);
    const client = await loadClient();
    await sendChange(
      options,
      (query) => client.updateCourseSettings({ query, body }),
      (settings) => printSettings(settings, options),
    );
  });

  addChangeCommand(
    course,
    "extra-late-days <login>",
    "Set a student's extra late days, in addition to the number that every student gets.",
    "aexample 2",
  )
    .argument(
      "<n>",
      "the number of extra late days, which replaces any earlier number",
      wholeNumber(0),
    )
    .action(async (login: string, extra: number, options: ChangeOptions) => {
      const client = await loadClient();
      await sendChange(
        options,
        (query) => client.setExtraLateDays({ params: { login }, query, body: { extra } }),
        (result) => {
          const text = `${login} has ${pluralise(result.allowed, "late day")} for the term.`;
          printResult(options, result, text);
        },
      );
    });

  addCommand(course, "grades", "List every student's grade on every assignment.", "").action(
    async (options: JsonOption) => {
      const book = await (await loadClient()).getGradeBook();
      const students = book.students.map((student) => ({
        ...student,
        grades: student.grades.map((grade, index) => ({
          assignment: book.assignments[index]?.name,
          ...grade,
        })),
      }));
      printRows(options, students, columnsOf(book), "There are no students.");
    },
  );

  addExportOptions(
    addCommand(
      course,
      "export",
      "Write the whole term's grades as CSV, or for Canvas.",
      "--output grades.csv",
    ),
  ).action((options: ExportFlags) =>
    deliverExport(options, (client) =>
      client.exportGradeBook({ query: { format: options.format, missing: options.missing } }),
    ),
  );

  addNextTermCommand(course);
}

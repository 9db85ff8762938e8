/**
 * The commands that define items to be marked by hand, such as style, and that give students marks.
 */
import type { Command } from "commander";
import type { Assignment, MarkChange } from "#protocol";
import { pluralise } from "#umix";
import { addChangeCommand, sendChange, type ChangeOptions } from "./change.ts";
import { addGroup, loadClient, printResult } from "./define.ts";
import { changeAndShowGrade } from "./standing.ts";
import { parseNonNegativeNumber, formatItems, parseSignedNumber } from "./values.ts";

type Params = { assignment: string; login: string };
type MarkOptions = ChangeOptions & Partial<Pick<MarkChange, "item" | "comment">>;

async function changeMark(
  params: Params,
  points: number | null,
  options: MarkOptions,
): Promise<void> {
  const body = { marks: [{ item: options.item, points, comment: options.comment }] };
  const client = await loadClient();
  await changeAndShowGrade(options, (query) => client.setMarks({ params, query, body }));
}

export function addMarkCommands(program: Command): void {
  const itemExample = 'pa1 aexample --item style --points 4 --comment "Name your constants"';
  const exampleWithoutItem = 'pa1 aexample --points -5 --comment "The header is missing"';
  const group = addGroup(
    program,
    "mark",
    "Give points by hand.",
    `set ${itemExample}`,
    `set ${exampleWithoutItem}`,
  );

  addChangeCommand(
    group,
    "set <assignment> <login>",
    "Give points for an item that is marked by hand, or add or subtract points. Unlike an override, this leaves the autograded score in effect.",
    itemExample,
    exampleWithoutItem,
  )
    .requiredOption(
      "--points <n>",
      "the item's mark; without --item, points to add to the grade, which may be negative",
      parseSignedNumber,
    )
    .option("--item <name>", "one of the assignment's items")
    .option("--comment <text>", "the reason, which the student can read; required without --item")
    .action((assignment: string, login: string, options: MarkOptions & { points: number }) =>
      changeMark({ assignment, login }, options.points, options),
    );

  addChangeCommand(
    group,
    "remove <assignment> <login>",
    "Remove a mark.",
    "pa1 aexample --item style",
  )
    .option(
      "--item <name>",
      "the item whose mark to remove (default: the points that were given without an item)",
    )
    .action((assignment: string, login: string, options: MarkOptions) =>
      changeMark({ assignment, login }, null, options),
    );
}

function printItems(assignment: Assignment, options: ChangeOptions): void {
  const { name, maxScore, items } = assignment;
  const text = `${name} is out of ${pluralise(maxScore, "point")}. Marked by hand: ${formatItems(items) ?? "nothing"}.`;
  printResult(options, assignment, text);
}

export function addItemCommands(program: Command): void {
  const example = "pa1 style --points 5";
  const group = addGroup(
    program,
    "item",
    "Define the items that staff mark by hand, such as style.",
    `set ${example}`,
  );

  addChangeCommand(group, "set <assignment> <item>", "Add an item, or change its points.", example)
    .requiredOption(
      "--points <n>",
      "the item's maximum points, which are added to the assignment's maximum score",
      parseNonNegativeNumber,
    )
    .action(
      async (assignment: string, item: string, options: ChangeOptions & { points: number }) => {
        const request = { params: { assignment, item }, body: { points: options.points } };
        const client = await loadClient();
        await sendChange(
          options,
          (query) => client.setItem({ ...request, query }),
          (changed) => printItems(changed, options),
        );
      },
    );

  addChangeCommand(group, "remove <assignment> <item>", "Remove an item.", "pa1 style")
    .option("--force", "remove the item even if students have marks for it, and remove those too")
    .action(async (assignment: string, item: string, options: ChangeOptions & { force?: true }) => {
      const { force } = options;
      const client = await loadClient();
      await sendChange(
        options,
        (query) => client.removeItem({ params: { assignment, item }, query: { ...query, force } }),
        (changed) => printItems(changed, options),
      );
    });
}

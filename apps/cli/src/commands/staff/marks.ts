/** Marks by hand, and the items that they are for. */
import type { Command } from "commander";
import type { Assignment, MarkChange } from "#protocol";
import { count } from "#umix";
import { addChangeCommand, makeChange, type ChangeOptions } from "./change.ts";
import { addGroup, connectLazily, printResult } from "./define.ts";
import { changeStanding } from "./standing.ts";
import { decimalNumber, formatItems, signedNumber } from "./values.ts";

type Params = { assignment: string; login: string };
type MarkOptions = ChangeOptions & Partial<Pick<MarkChange, "item" | "comment">>;

async function changeMark(
  params: Params,
  points: number | null,
  options: MarkOptions,
): Promise<void> {
  const body = { marks: [{ item: options.item, points, comment: options.comment }] };
  const client = await connectLazily();
  await changeStanding(options, (query) => client.setMarks({ params, query, body }));
}

export function addMarkCommands(program: Command): void {
  const forItem = 'pa1 aexample --item style --points 4 --comment "Name your constants"';
  const plain = 'pa1 aexample --points -5 --comment "The header is missing"';
  const group = addGroup(program, "mark", "Give points by hand.", `set ${forItem}`, `set ${plain}`);

  addChangeCommand(
    group,
    "set <assignment> <login>",
    "Mark an item, or adjust a grade. The rest of the grade stays live.",
    forItem,
    plain,
  )
    .requiredOption(
      "--points <n>",
      "without an item they are added, and may be negative",
      signedNumber,
    )
    .option("--item <name>", "one of the assignment's items")
    .option("--comment <text>", "why, for the student to read; it is needed without an item")
    .action((assignment: string, login: string, options: MarkOptions & { points: number }) =>
      changeMark({ assignment, login }, options.points, options),
    );

  addChangeCommand(
    group,
    "remove <assignment> <login>",
    "Take a mark back.",
    "pa1 aexample --item style",
  )
    .option("--item <name>", "without it, the adjustment is removed")
    .action((assignment: string, login: string, options: MarkOptions) =>
      changeMark({ assignment, login }, null, options),
    );
}

function printItems(assignment: Assignment, options: ChangeOptions): void {
  const { name, maxScore, items } = assignment;
  const text = `${name} is out of ${count(maxScore, "point")}. Marked by hand: ${formatItems(items) ?? "nothing"}.`;
  printResult(options, assignment, text);
}

export function addItemCommands(program: Command): void {
  const use = "pa1 style --points 5";
  const group = addGroup(program, "item", "Say what staff mark by hand.", `set ${use}`);

  addChangeCommand(group, "set <assignment> <item>", "Add an item, or change its points.", use)
    .requiredOption("--points <n>", "what it adds to full marks", decimalNumber)
    .action(
      async (assignment: string, item: string, options: ChangeOptions & { points: number }) => {
        const request = { params: { assignment, item }, body: { points: options.points } };
        const client = await connectLazily();
        await makeChange(
          options,
          (query) => client.setItem({ ...request, query }),
          (changed) => printItems(changed, options),
        );
      },
    );

  addChangeCommand(group, "remove <assignment> <item>", "Remove an item.", "pa1 style")
    .option("--force", "even with marks, which go with it")
    .action(async (assignment: string, item: string, options: ChangeOptions & { force?: true }) => {
      const { force } = options;
      const client = await connectLazily();
      await makeChange(
        options,
        (query) => client.removeItem({ params: { assignment, item }, query: { ...query, force } }),
        (changed) => printItems(changed, options),
      );
    });
}

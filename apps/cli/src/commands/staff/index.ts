import type { Command } from "commander";
import { addAccountCommands } from "./accounts.ts";
import { addAdjustmentCommands } from "./adjustments.ts";
import { addAssignmentCommands } from "./assignments.ts";
import { addAuditCommand } from "./audit.ts";
import { addCommentCommands } from "./comments.ts";
import { addCourseSiteCommands } from "./course-site.ts";
import { addCourseCommands } from "./course.ts";
import { addGraderCommands } from "./graders.ts";
import { addGradeCommands } from "./grades.ts";
import { addQueueCommands } from "./gradings.ts";
import { addItemCommands, addMarkCommands } from "./marks.ts";
import { addPeopleCommands } from "./people.ts";
import { addReceiptCommands } from "./receipts.ts";
import { addRegradeCommands } from "./regrades.ts";
import { addRosterCommands } from "./roster.ts";
import { addSubmissionCommands } from "./submissions.ts";
import { addTokenCommands } from "./tokens.ts";

export function addStaffCommands(program: Command): void {
  addRosterCommands(program);
  addPeopleCommands(program);
  addTokenCommands(program);
  addAccountCommands(program);
  addCourseSiteCommands(program);
  addCourseCommands(program);
  addAssignmentCommands(program);
  addGradeCommands(program);
  addAdjustmentCommands(program);
  addItemCommands(program);
  addMarkCommands(program);
  addSubmissionCommands(program);
  addCommentCommands(program);
  addReceiptCommands(program);
  addGraderCommands(program);
  addRegradeCommands(program);
  addQueueCommands(program);
  addAuditCommand(program);
}

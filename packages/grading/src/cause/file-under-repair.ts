/**
 * Opens sandbox sessions on a student's file and on edited copies of it, for the search for a
 * failure's cause. The search tries small edits (repairs) until one makes the failing tests pass.
 */
import type { Runner, SessionOptions, SessionResult, SourceFile } from "#umix";
import { withFileUnderTest } from "../file-under-test.ts";
import type { Judge, Outcome, FileUnderTest } from "../judge.ts";
import type { Outline } from "./source/outline.ts";
import { readOutline } from "./source/read-outline.ts";

/** The results of running the tests on an edited file. */
export interface Retest {
  outcomes: Outcome[];
  /** The edited file's score. It is null unless all of a grader's tests were run. */
  score: number | null;
}

/** What the search needs in order to run and test one student's file. */
export interface CauseSearchContext {
  runner: Runner;
  judge: Judge;
  file: SourceFile;
  /** The options of the session in which the file was tested. */
  options: SessionOptions;
  /**
   * Puts an edited file through the same tests as the original. `fileUnderTest` is an open session
   * with the edited file loaded. Returns null if the edited file is rejected.
   */
  retest(fileUnderTest: FileUnderTest): Promise<Retest | null>;
  /** This is awaited before each session, so that more urgent work can go first. */
  beforeSession?: (() => void | Promise<void>) | undefined;
}

/**
 * No edits are tried on a file with more characters than this. Finding the parts to edit means
 * parsing the file in this process, where the sandbox's limits on time and memory do not apply.
 */
const MAX_EDITABLE_FILE_LENGTH = 64 * 1024;

export class FileUnderRepair {
  readonly context: CauseSearchContext;
  /** The parts of the file that edits can change. It is empty if the file is too long. */
  readonly outline: Outline;

  constructor(context: CauseSearchContext) {
    this.context = context;
    const { name, text } = context.file;
    this.outline = readOutline({ name, text: text.length <= MAX_EDITABLE_FILE_LENGTH ? text : "" });
  }

  /** Opens a session on the student's file as it is. */
  async withOriginal<Value>(use: (fileUnderTest: FileUnderTest) => Promise<Value>): Promise<Value> {
    const { runner, options, beforeSession } = this.context;
    await beforeSession?.();
    const result = await withFileUnderTest(runner, options, use);
    if (result.status === "rejected") throw new Error("A file that was graded no longer compiles");
    return result.value;
  }

  /**
   * Opens a session on an edited file. Thousands of odd edits may trigger a fault in our compilers
   * that no student's code would, and that must not cost the student their report. So a fault of
   * the sandbox is treated as if the file did not compile.
   */
  async withEditedText<Value>(
    text: string,
    optionOverrides: Partial<SessionOptions>,
    use: (fileUnderTest: FileUnderTest) => Promise<Value>,
  ): Promise<SessionResult<Value>> {
    const { runner, file, options, beforeSession } = this.context;
    await beforeSession?.();
    try {
      return await withFileUnderTest(
        runner,
        { ...options, ...optionOverrides, kernel: { ...file, text } },
        use,
      );
    } catch (error) {
      if (!(error instanceof Error) || error.name !== "SandboxError") throw error;
      return { status: "rejected", errors: [] };
    }
  }
}

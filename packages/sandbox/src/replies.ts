/**
 * The schemas of a sandbox process's replies. The process has run a student's code, so no reply is
 * trusted.
 */
import * as z from "zod/mini";
import type { RawRecording } from "#protocol";
import { DIAGNOSTIC_CODES } from "#umix";

const count = z.int().check(z.nonnegative());
const kebabCaseName = z.string().check(z.regex(/^[a-z-]{1,50}$/));
const position = z.object({ line: count, column: count });
const side = z.nullable(z.enum(["kernel", "program"]));
const scalarRecord: z.ZodMiniType<object> = z.record(
  z.string(),
  z.nullable(z.union([z.number(), z.boolean(), kebabCaseName])),
);
const variables = z.array(z.object({ name: z.string(), value: z.string() }));

const diagnostics = z.array(
  z.object({
    code: z.enum(DIAGNOSTIC_CODES),
    message: z.string(),
    hint: z.nullable(z.string()),
    position: z.nullable(position),
    length: count,
    isReturn: z.optional(z.boolean()),
  }),
);

/** `LibraryCall` in packages/umix explains these fields. */
const libraryCalls = z.array(
  z.object({ name: z.string(), position, atLoad: z.boolean(), forMessage: z.boolean() }),
);

const facts = z.object({
  language: z.enum(["typescript", "c"]),
  edition: z.nullable(kebabCaseName),
  floatingPointUses: z.array(position),
  warnings: diagnostics,
  builtinUses: z.array(position),
  libraryCalls,
  needlessStatics: z.array(z.object({ name: z.string(), position })),
});

const staticSizes = z.array(
  z.object({ name: z.string(), line: count, bytes: count, extent: z.optional(count) }),
);

const violation = z.object({
  rule: kebabCaseName,
  lapse: z.optional(kebabCaseName),
  expected: z.string(),
  actual: z.string(),
  line: z.nullable(count),
  at: count,
  workload: z.string(),
  facts: z.optional(scalarRecord),
  state: scalarRecord,
});

const completedRun = z.object({
  status: z.literal("ran"),
  trace: z.object({
    words: z.instanceof<new () => Int32Array>(Int32Array),
    texts: z.array(z.string()),
  }),
  halt: z.object({
    cause: kebabCaseName,
    message: z.string(),
    side,
    file: z.nullable(z.string()),
    position: z.nullable(position),
  }),
  violation: z.nullable(violation),
  lapses: z.array(violation),
  usage: z.object({
    calls: count,
    costs: z.record(kebabCaseName, z.object({ count, steps: count })),
    remarks: z.array(
      z.object({
        name: kebabCaseName,
        message: z.string(),
        position: z.nullable(position),
        index: z.optional(z.number()),
      }),
    ),
    steps: count,
    loadSteps: count,
    stateChanged: z.boolean(),
    busiestPosition: z.nullable(position),
    libraryCalls,
    staticSamples: z.array(z.object({ calls: count, sizes: staticSizes })),
  }),
  kernelEvents: z.array(
    z.object({
      kind: kebabCaseName,
      at: count,
      pid: count,
      value: z.union([z.number(), z.string()]),
      position: z.nullable(position),
      locals: variables,
      statics: variables,
    }),
  ),
  search: z.optional(
    z.object({
      scenarios: count,
      finished: count,
      states: count,
      sampledRuns: count,
      cutOff: z.nullable(
        z.object({ workload: z.string(), reason: z.enum(["states", "memory", "steps", "model"]) }),
      ),
    }),
  ),
  // The tape, which is the run's raw recording, is not checked here, because its schema is large
  // and few runs have one. Grading's record.ts checks it.
  tape: z.optional(z.custom<RawRecording>()),
  lines: z.optional(z.object({ run: z.array(count), notRun: z.array(count) })),
  debugOutput: z.array(z.object({ at: count, kernelEventsBefore: count, text: z.string() })),
});

const rejected = z.object({ status: z.literal("rejected"), errors: diagnostics });

/**
 * The request failed through a fault in our own code, and not in the student's. The process is
 * still alive.
 */
const failed = z.object({ status: z.literal("failed"), message: z.string() });

/** The raw result of each run, which grading has not yet judged. */
const outcomes = z.array(z.discriminatedUnion("status", [completedRun, rejected]));

/**
 * The reply when a run was killed at the limit on CPU time or on memory. The isolate has been
 * destroyed, and only the results in `outcomes` were saved.
 */
const killedReply = z.object({
  status: z.literal("stopped"),
  outcomes,
  /** The index of the request whose run was killed. */
  at: count,
  cause: z.enum(["memory-limit", "cpu-limit"]),
  /** The isolate may still be running, so the process has to be ended. */
  hasUnfinishedRun: z.boolean(),
  side,
  position: z.nullable(position),
  output: z.string(),
});

export const openReply = z.discriminatedUnion("status", [
  z.object({ status: z.literal("opened"), facts: z.nullable(facts) }),
  rejected,
  failed,
]);

export const runReply = z.discriminatedUnion("status", [
  z.object({
    status: z.literal("finished"),
    outcomes,
  }),
  killedReply,
  failed,
]);

export type OpenReply = z.infer<typeof openReply>;
export type RunReply = z.infer<typeof runReply>;
export type KilledReply = z.infer<typeof killedReply>;

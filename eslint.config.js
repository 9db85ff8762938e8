import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import reactHooks from "eslint-plugin-react-hooks";
import regexp from "eslint-plugin-regexp";
import globals from "globals";
import { builtinModules } from "node:module";
import tseslint from "typescript-eslint";
import { KINDS } from "#kinds";
import { GET_CUR_PROC, PRINTING } from "#umix";

/** What each folder may import besides #protocol. docs/architecture.md gives the reasons. */
const allowedImports = {
  "packages/umix": [],
  "packages/analysis": ["umix"],
  "packages/compiler": ["umix", "analysis"],
  "packages/compiler-c": ["umix", "analysis"],
  "packages/grading": ["umix", "compiler"],
  "packages/kinds": ["umix", "compiler-c/runtime", "grading"],
  "packages/sandbox": ["umix", "compiler", "compiler-c", "kinds", "installation"],
  "packages/engine": ["umix", "compiler", "grading", "kinds", "sandbox", "installation"],
  "packages/student": ["umix", "grading", "kinds"],
  "packages/browser": ["umix", "compiler", "compiler-c", "sandbox", "grading", "kinds", "student"],
  "packages/course": [],
  "packages/downloads": ["umix", "kinds"],
  "packages/similarity": ["kinds"],
  "packages/protocol": [],
  "packages/store": [],
  "packages/queue": ["store"],
  "packages/installation": [],
  "apps/api": ["course", "store", "queue", "engine", "kinds", "similarity", "installation"],
  "apps/worker": ["store", "queue", "engine"],
  "apps/dashboard": ["umix", "downloads", "kinds", "student", "browser"],
};

/** These packages run inside an isolate or a browser. */
const withoutNode = [
  "umix",
  "analysis",
  "compiler",
  "compiler-c",
  "grading",
  "kinds",
  "student",
  "browser",
  "downloads",
  "protocol",
].map((name) => `packages/${name}`);

const importDirections = Object.entries(allowedImports).map(([folder, allowed]) => ({
  files: [`${folder}/**`],
  ignores: ["**/test/**", "packages/compiler-c/src/clang/installation.ts"],
  rules: {
    "no-restricted-imports": [
      "error",
      {
        paths: withoutNode.includes(folder) ? builtinModules : [],
        patterns: [
          {
            regex: `^#(?!(${["protocol", ...allowed].join("|")})(/|$))`,
            message: `${folder} may import only: ${["protocol", ...allowed].join(", ")}.`,
          },
          { regex: "^\\.\\./.*/src/", message: "Reach another package through its #name." },
          ...(withoutNode.includes(folder)
            ? [{ regex: "^node:", message: `${folder} must run without Node.` }]
            : []),
        ],
      },
    ],
  },
}));

/**
 * The folders and files of apps/api/src, from the lowest layer to the highest. Each may import only
 * from earlier rows.
 */
const API_LAYERS = [
  ["refusal.ts", "suggest-people.ts", "replies.ts", "keys"],
  ["lookups.ts", "accounts", "audit"],
  ["services.ts", "assignments", "grades", "similarity"],
  ["http", "thread"],
  ["access"],
  ["handler-types.ts"],
  ["changes", "gradings", "turn-in", "lti"],
  ["handlers"],
  ["routing"],
  ["app.ts", "set-up.ts"],
  ["index.ts"],
];

const apiLayers = API_LAYERS.flatMap((layer, index) => {
  const lower = API_LAYERS.slice(0, index).flat();
  const message = "Import only from a lower layer. See API_LAYERS in eslint.config.js.";
  return layer.map((name) => {
    const isFile = name.endsWith(".ts");
    const wayToSrc = isFile ? "\\./" : "\\.\\./";
    const regex = `^${wayToSrc}(?!(${lower.join("|")})(/|$))`;
    return {
      files: [isFile ? `apps/api/src/${name}` : `apps/api/src/${name}/**`],
      rules: {
        "@typescript-eslint/no-restricted-imports": ["error", { patterns: [{ regex, message }] }],
      },
    };
  });
});

/**
 * Syntax that is refused everywhere. A later `no-restricted-syntax` replaces an earlier one, so it
 * must include this list.
 */
const unplainSyntax = [
  {
    selector: "SequenceExpression",
    message: "Give each effect a statement of its own, without the comma operator.",
  },
  {
    selector:
      "VariableDeclarator[id.type=ArrayPattern] > ArrayExpression.init:not(:has(> SpreadElement))",
    message: "Declare each variable by itself, without an array.",
  },
  {
    selector:
      ":not(ExpressionStatement, ForStatement, ArrowFunctionExpression, UnaryExpression[operator=void]) > AssignmentExpression[operator!='??=']",
    message: "Give this assignment a statement of its own.",
  },
  { selector: "[accessibility=private]", message: "Write a private member as #name." },
];

/**
 * The rule below ignores calls with shorter names, because Wait and Signal, for example, are
 * ordinary words too.
 */
const SHORTEST_OWN_NAME = 7;
const commonCalls = [GET_CUR_PROC, ...PRINTING];

/** The names of each kind's files, entry points and calls. Only packages/kinds may use them. */
const ownNames = KINDS.flatMap(({ fileNames, entryPoints, program, kernel }) => [
  ...fileNames.map((name) => name.replace(/\.\w+$/, "")),
  ...[...entryPoints, ...program.calls, ...kernel.calls]
    .filter((call) => call.name.length >= SHORTEST_OWN_NAME && !commonCalls.includes(call))
    .map(({ name }) => name),
]);
const ASSIGNMENT_WORDS = `/${ownNames.join("|")}/`;

const namesNoAssignment = {
  files: ["{packages,apps}/*/src/**"],
  ignores: [
    // This file may name the first assignment's calls, because it marks the two returns of
    // SaveContext in a trace.
    "apps/cli/src/commands/student/trace/draw-trace.ts",
  ],
  rules: {
    "no-restricted-syntax": [
      "error",
      ...unplainSyntax,
      {
        selector: `:matches(Literal[raw=${ASSIGNMENT_WORDS}], TemplateElement[value.raw=${ASSIGNMENT_WORDS}], Identifier[name=${ASSIGNMENT_WORDS}]):not(CallExpression[callee.name=/^(examples|add(Command|ChangeCommand|Group))$/] *)`,
        message: "Only packages/kinds may know an assignment. Ask its Kind or its Judge.",
      },
    ],
  },
};

/**
 * The API and the workers match regular expressions against users' text, so a slow expression would
 * stall everybody.
 */
const linearPatterns = {
  files: ["{packages,apps}/*/src/**", "packages/kinds/**", "bin/**"],
  ignores: ["**/test/**"],
  plugins: { regexp },
  rules: {
    "regexp/no-super-linear-backtracking": ["error", { report: "potential" }],
    "regexp/no-super-linear-move": ["error", { report: "potential" }],
  },
};

/** A page changes the course only through a Form or an Action, which show the server's answer. */
const ONLY_THROUGH_SEND = "Use the `send` that a Form or an Action hands you.";
const changesShowTheirAnswers = {
  files: ["apps/dashboard/src/**"],
  ignores: ["apps/dashboard/src/{server,ui}/**"],
  rules: {
    "no-restricted-globals": [
      "error",
      ...["fetch", "XMLHttpRequest"].map((name) => ({ name, message: ONLY_THROUGH_SEND })),
    ],
    "@typescript-eslint/no-restricted-imports": [
      "error",
      {
        patterns: [
          { regex: "/server/(client|send|results)\\.ts$", allowTypeImports: true },
          { regex: "^#protocol$", importNames: ["createClient"] },
          { regex: "^@tanstack/react-query$", importNames: ["useMutation"] },
          { regex: "/ui/toasts\\.tsx$", importNames: ["announce"] },
        ].map((pattern) => ({ ...pattern, message: ONLY_THROUGH_SEND })),
      },
    ],
  },
};

const testsInTheirFolders = {
  files: ["{packages,apps}/**/*.test.ts"],
  ignores: ["{packages,apps}/*/test/**"],
  rules: {
    "no-restricted-syntax": [
      "error",
      { selector: "Program", message: "Move this test to its package's test/ folder." },
    ],
  },
};

export default defineConfig(
  { ignores: ["dist", "fixtures", ".umix-demo"] },
  js.configs.recommended,
  tseslint.configs.strict,
  {
    languageOptions: { globals: globals.node },
    rules: { "no-restricted-syntax": ["error", ...unplainSyntax] },
  },
  {
    files: ["{packages,apps}/*/src/**/*.{ts,tsx}", "{packages/kinds,scripts,bench}/**/*.ts"],
    ignores: ["**/test/**"],
    extends: [tseslint.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
      "max-lines": ["error", { max: 300, skipBlankLines: true, skipComments: true }],
    },
  },
  {
    files: ["apps/dashboard/src/**"],
    extends: [reactHooks.configs.flat.recommended],
    languageOptions: { globals: globals.browser },
  },
  {
    // A skeleton has imports and parameters that students are going to need.
    files: ["graders/*/kit/mykernel*.ts"],
    rules: { "@typescript-eslint/no-unused-vars": "off" },
  },
  importDirections,
  apiLayers,
  namesNoAssignment,
  changesShowTheirAnswers,
  linearPatterns,
  testsInTheirFolders,
);

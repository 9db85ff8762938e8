import { defineConfig } from "vitest/config";

const shared = {
  testTimeout: 120_000,
  hookTimeout: 120_000,
  // Node runs this TypeScript itself and keeps it compiled, which is quicker than Vite's module runner.
  server: {
    deps: {
      external: [
        /\/(packages\/[^/]+|apps\/(api|cli|worker))\/src\//,
        /\/packages\/kinds\/(?!test\/)/,
      ],
    },
  },
};

export default defineConfig({
  test: {
    globalSetup: ["test/support/build-first.ts", "test/support/postgres-first.ts"],
    // Many tests wait on a lease or a download, so a third worker keeps two cores busy.
    maxWorkers: 3,
    projects: [
      {
        test: {
          ...shared,
          name: "quick",
          include: ["{packages,apps,test}/**/*.test.ts"],
          exclude: ["**/*.long.test.ts", "**/node_modules/**"],
        },
      },
      {
        test: {
          ...shared,
          name: "long",
          include: ["{packages,apps,test}/**/*.long.test.ts"],
          testTimeout: 600_000,
        },
      },
    ],
  },
});

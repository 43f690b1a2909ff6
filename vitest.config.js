import { defineConfig } from "vitest/config";

const project = (name, include, settings) => ({ extends: true, test: { name, include, ...settings } });

export default defineConfig({
  test: {
    testTimeout: 180_000,
    chaiConfig: { truncateThreshold: 400 },
    // No test changes a module, so files may share a process, and the source is loaded once for each core.
    isolate: false,
    maxWorkers: "100%",
    projects: [
      project("unit", ["test/**/*.test.js"], {
        exclude: ["test/browser/**", "test/package/**"],
        // Node reads extra certificates at every start, and these tests start it hundreds of times and fetch nothing.
        env: { NODE_EXTRA_CA_CERTS: "" },
      }),
      project("browser", ["test/browser/*.test.js"]),
      project("package", ["test/package/*.test.js"]),
    ],
  },
});

import { defineConfig } from "vitest/config";

const project = (name, include, exclude = []) => ({ extends: true, test: { name, include, exclude } });

export default defineConfig({
  test: {
    testTimeout: 180_000,
    chaiConfig: { truncateThreshold: 400 },
    // No test changes a module, so files may share a process, and the source is loaded once for each core.
    isolate: false,
    maxWorkers: "100%",
    projects: [
      project("unit", ["test/**/*.test.js"], ["test/browser/**", "test/package/**"]),
      project("browser", ["test/browser/*.test.js"]),
      project("package", ["test/package/*.test.js"]),
    ],
  },
});

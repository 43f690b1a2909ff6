import { defineConfig } from "vitest/config";

const project = (name, include, exclude = []) => ({ test: { name, include, exclude, testTimeout: 180_000 } });

export default defineConfig({
  test: {
    projects: [
      project("unit", ["test/**/*.test.js"], ["test/browser/**", "test/package/**"]),
      project("browser", ["test/browser/*.test.js"]),
      project("package", ["test/package/*.test.js"]),
    ],
  },
});

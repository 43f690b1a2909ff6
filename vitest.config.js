import { defineConfig } from "vitest/config";
import { BaseSequencer } from "vitest/node";

/** The referees take longest, so they start first. The workers then finish together, on short files. */
class RefereesFirst extends BaseSequencer {
  async sort(files) {
    const sorted = await super.sort(files);
    const isReferee = ({ moduleId }) => moduleId.includes("/test/referee/");
    return [...sorted.filter(isReferee), ...sorted.filter((file) => !isReferee(file))];
  }
}

const project = (name, include, settings) => ({ extends: true, test: { name, include, ...settings } });

export default defineConfig({
  test: {
    testTimeout: 180_000,
    chaiConfig: { truncateThreshold: 400 },
    // No test changes a module, so files may share a process, and the source is loaded once for each core.
    isolate: false,
    maxWorkers: "100%",
    sequence: { sequencer: RefereesFirst },
    projects: [
      project("unit", ["test/**/*.test.js"], {
        exclude: ["test/browser/**", "test/package/**"],
        // Node loads these tests and the source itself. Vite's runner is slower to start, and turns each import into a getter.
        experimental: { viteModuleRunner: false, nodeLoader: false },
        setupFiles: ["test/support/register-hooks.js"],
        // Node reads extra certificates at every start, and these tests start it dozens of times and fetch nothing.
        env: { NODE_EXTRA_CA_CERTS: "" },
      }),
      project("browser", ["test/browser/*.test.js"]),
      project("package", ["test/package/*.test.js"]),
    ],
  },
});

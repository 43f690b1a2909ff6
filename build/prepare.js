/**
 * Builds the package when npm installs or packs it. From a git URL, npm first runs an install of its own in a temporary
 * clone, to fetch the build tools. Under `npm install -g` that install is global too. It then fetches nothing, and links
 * the clone into the global folder, where the link would dangle once the clone is gone. Both are put right here.
 *
 * The link also takes the place of the folder into which npm has just unpacked the dependencies, so those are lost. That
 * is why `package.json` has `bundleDependencies`: they come inside the package, which is unpacked last.
 */
import { execSync } from "node:child_process";
import { existsSync, mkdirSync, readFileSync, realpathSync, unlinkSync } from "node:fs";
import { join } from "node:path";

const run = (command) => execSync(command, { stdio: "inherit" });

if (!existsSync("node_modules/esbuild"))
  run("npm ci --global=false --location=project --prefix . --include=dev --ignore-scripts --no-audit --no-fund");
run("npm run build");

// npm sets this only while it prepares a clone.
if (process.env._PACOTE_NO_PREPARE_) {
  const { name } = JSON.parse(readFileSync("package.json", "utf8"));
  const installed = join(execSync("npm root --global", { encoding: "utf8" }).trim(), name);
  if (existsSync(installed) && realpathSync(installed) === realpathSync(".")) {
    unlinkSync(installed);
    mkdirSync(installed);
  }
}

/**
 * oclif asks for the user's home and shell, of which Oligo needs neither. It fails if the system cannot name the user, as
 * in many containers, and on Windows it starts PowerShell to find out. So this runs before oclif is loaded.
 */
import os from "node:os";

process.env.SHELL ??= "sh";

try {
  os.homedir();
} catch {
  os.homedir = os.tmpdir;
}

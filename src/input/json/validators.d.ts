/** The types of the validators that the build compiles from the schemas. */

import type { ValidateFunction } from "ajv";

/** By the name of a game, and `model` and `scenario`. */
export const current: Readonly<Record<string, ValidateFunction>>;

/** From the schemas as they were released. */
export const version1: Readonly<Record<"model" | "scenario", ValidateFunction>>;

import { Errors, type Hook } from "@oclif/core";
import { suggestion } from "../model/suggest.js";
import { EXIT } from "./command.js";

const unknownCommand: Hook.CommandNotFound = ({ id, config }) => {
  const [word] = id.split(":");
  throw new Errors.CLIError(`There is no command "${word}". ${suggestion(word, config.commandIDs)}`, {
    exit: EXIT.badInput,
  });
};

export default unknownCommand;

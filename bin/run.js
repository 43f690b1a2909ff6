#!/usr/bin/env node
// This folder is CommonJS, which Node starts sooner.
const { main } = require("../dist/main.cjs");

void main(process.argv.slice(2), process).then((exitCode) => (process.exitCode = exitCode));

#!/usr/bin/env node
// CommonJS (see the package.json here), because starting the ES module loader is much of a build with nothing to do.
const [command, ...flags] = process.argv.slice(2);
const isAnswered = command === 'build' && require('../dist/up-to-date.cjs').reportIfUpToDate(flags);
if (!isAnswered) import('../dist/cli.js');

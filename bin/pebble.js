#!/usr/bin/env node
// CommonJS (see the package.json here), because starting the ES module loader is much of a quick build's time.
const { existsSync } = require('node:fs');

function refuse(message, hint) {
  console.error(`error: ${message}\n  ${hint}`);
  process.exitCode = 1;
}

const [command, ...flags] = process.argv.slice(2);
if (Number.parseInt(process.versions.node, 10) < 20) {
  refuse(`pebble needs Node.js 20 or later, and this is ${process.version}.`, 'Get a newer one from nodejs.org.');
} else if (!existsSync(`${__dirname}/../dist/quick-build.cjs`)) {
  refuse(
    'This copy of pebble has not been built.',
    'In a checkout, run `npm install`. From a git URL, install it again without --ignore-scripts.',
  );
} else if (command === 'build' && flags.every((flag) => flag === '--debug' || flag === '--werror')) {
  require('../dist/quick-build.cjs').quickBuild({
    debug: flags.includes('--debug'),
    werror: flags.includes('--werror'),
  });
} else {
  import('../dist/cli.js');
}

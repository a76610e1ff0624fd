#!/usr/bin/env node
// CommonJS (see the package.json here), because starting the ES module loader is much of a quick build's time.
const [command, ...flags] = process.argv.slice(2);
if (command === 'build' && flags.every((flag) => flag === '--debug' || flag === '--werror')) {
  require('../dist/quick-build.cjs').quickBuild({
    debug: flags.includes('--debug'),
    werror: flags.includes('--werror'),
  });
} else {
  import('../dist/cli.js');
}

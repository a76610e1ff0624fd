import { guarded } from './cli/guard.js';
import { expandAbbreviations } from './cli/official-habits.js';
import { createProgram } from './cli/program.js';

await guarded(() => {
  const program = createProgram();
  return program.parseAsync(expandAbbreviations(program, process.argv.slice(2)), { from: 'user' });
});

import { guarded } from './cli/guard.js';
import { createProgram } from './cli/program.js';

await guarded(() => createProgram().parseAsync());

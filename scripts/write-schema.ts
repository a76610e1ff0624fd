// Writes schema/package.schema.json from the schema that the reader checks against: npx tsx scripts/write-schema.ts
import { writeFileSync } from 'node:fs';
import { schemaText } from '../src/project/schema.js';

writeFileSync(new URL('../schema/package.schema.json', import.meta.url), schemaText());

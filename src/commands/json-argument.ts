import { type JsonDocument, parseJson, readJson } from '../system/json.js';
import { readStandardInput } from '../system/standard-input.js';
import { decodeText } from '../system/text.js';

const STANDARD_INPUT = '<stdin>';

/** Reads the JSON file that an argument names, where "-" is standard input. */
export async function readJsonArgument(path: string): Promise<JsonDocument> {
  return path === '-'
    ? parseJson(decodeText(await readStandardInput(), STANDARD_INPUT), STANDARD_INPUT)
    : readJson(path);
}

import { findToken, forgetToken, loginFile, saveToken, TOKEN_VARIABLES } from '../config/token.js';
import { PebbleError, UsageError } from '../errors.js';
import { readStandardInput } from '../system/standard-input.js';
import { print, printNote, printSuccess } from '../ui/output.js';

const INSTEAD = {
  publish: "Upload the .pbw from build/ on the app store's website, or use the official tool for this.",
  fw: "Update firmware with the phone's Pebble app. `pebble logs --flash` prints the firmware's stored log.",
};

function noteOverridingVariable(): void {
  const variable = TOKEN_VARIABLES.find((name) => process.env[name]?.trim());
  if (variable) printNote(`${variable} is set, and that token is the one in use.`);
}

export async function login(flags: { idToken?: string; status?: boolean; refreshToken?: string }): Promise<void> {
  if (flags.status) {
    const token = findToken();
    print(token ? `Logged in, with the token in ${token.source}.` : 'Not logged in.');
    return;
  }
  if (flags.idToken === undefined) {
    throw new PebbleError('Signing in through a browser is not supported.', {
      hint: `Give a token with --id-token, or set ${TOKEN_VARIABLES[0]}.`,
    });
  }
  const token = (flags.idToken === '-' ? (await readStandardInput()).toString() : flags.idToken).trim();
  if (!/^[!-~]+$/.test(token))
    throw new UsageError('That is not a token.', { hint: 'A token is one word of plain ASCII.' });
  saveToken(token);
  printSuccess(`Logged in. The token is in ${loginFile()}, which only you can read.`);
  if (flags.refreshToken) printNote('Tokens are not refreshed: log in again when this one expires.');
  noteOverridingVariable();
}

export function logout(): void {
  print(forgetToken() ? 'Logged out.' : 'There was no stored login.');
  noteOverridingVariable();
}

export function unsupported(command: keyof typeof INSTEAD): never {
  throw new PebbleError(`\`pebble ${command}\` is not supported.`, { hint: INSTEAD[command] });
}

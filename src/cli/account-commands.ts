import { type Command, Option } from 'commander';

/** The official tool's flags for refreshing a token and signing in by browser, which scripts may pass. */
const UNUSED_LOGIN_FLAGS = [
  '--refresh-token <token>',
  '--expires-in <seconds>',
  '--local-id <id>',
  '--firebase-api-key <key>',
  '--firebase-project-id <id>',
  '--oauth-broker-base <url>',
  '--oauth-client-key <key>',
  '--auth-host-name <name>',
  '--auth-host-port <port>',
  '--no-open-browser',
  '--verify-login',
];

export function declareAccountCommands(program: Command): void {
  const login = program
    .command('login')
    .description('keep a token for the proxy')
    .option('--id-token <token>', 'the token; - reads it from standard input, which keeps it out of the shell history')
    .option('--status', 'say whether there is a token')
    .action(async (flags) => (await import('../commands/account.js')).login(flags));
  for (const flags of UNUSED_LOGIN_FLAGS) login.addOption(new Option(flags).hideHelp());

  program
    .command('logout')
    .description('forget the token')
    .action(async () => (await import('../commands/account.js')).logout());

  for (const name of ['publish', 'fw'] as const) {
    program
      .command(name, { hidden: true })
      .description('not supported')
      .allowUnknownOption()
      .allowExcessArguments()
      .action(async () => (await import('../commands/account.js')).unsupported(name));
  }
}

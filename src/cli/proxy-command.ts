import { type Command, Option } from 'commander';
import { integer, port } from './parsers.js';

export function declareProxyCommand(program: Command): void {
  program
    .command('proxy')
    .description('run a relay between tools and phones that cannot reach each other directly')
    .option('--port <number>', 'the port to listen on, or 0 for any free one (PORT; default 9001)', port)
    .option('--host <address>', 'the address to listen on (PROXY_HOST; default 127.0.0.1)')
    .addOption(
      new Option('--tokens <file>', 'a JSON object from token to account name (PROXY_TOKENS)').conflicts('authUrl'),
    )
    .option('--auth-url <url>', "a service that takes a token as a bearer and gives its account's id (PROXY_AUTH_URL)")
    .option('--ping-interval <seconds>', 'the time between pings (PING_INTERVAL_SECONDS; default 30)', integer(1, 3600))
    .action(async (flags) => (await import('../commands/proxy.js')).proxy(flags));
}

// Command lines that the official tool takes, and that people's scripts therefore hold.
import { type Command, Option } from 'commander';

/** There these take --sdk to find their build system. Here their result depends on no SDK. */
const INDIFFERENT_TO_SDK = ['new-project', 'new-package', 'convert-project', 'clean', 'analyze-size', 'package'];

export function acceptUnusedSdkFlags(program: Command): void {
  for (const command of program.commands.filter((each) => INDIFFERENT_TO_SDK.includes(each.name()))) {
    command.addOption(new Option('--sdk <version>').hideHelp());
  }
}

/** The flag of this name, or else the only one that starts so. */
function optionFor({ options }: Command, typed: string): Option | undefined {
  const exact = options.find(({ long, short }) => typed === long || typed === short);
  if (exact || !/^--[^-]/.test(typed)) return exact;
  const candidates = options.filter(({ long }) => long?.startsWith(typed));
  return candidates.length === 1 ? candidates[0] : undefined;
}

/** Writes out flags that are cut short, such as --emu for --emulator. Values and all after `--` stay as they are. */
export function expandAbbreviations(program: Command, args: readonly string[]): string[] {
  const expanded = [...args];
  let command = program;
  for (let at = 0; at < args.length && args[at] !== '--'; at++) {
    const word = args[at] as string;
    const [typed = ''] = word.split('=', 1);
    const option = optionFor(command, typed);
    if (option?.long && typed.startsWith('--')) expanded[at] = option.long + word.slice(typed.length);
    if (option?.required && typed === word) at++;
    command = command.commands.find((each) => each.name() === word) ?? command;
  }
  return expanded;
}

import { type Command, Option } from 'commander';
import { PLATFORM_NAMES } from '../platforms.js';
import { integer } from './parsers.js';

function platformOption(description: string): Option {
  return new Option('--platform <platform>', description).choices(PLATFORM_NAMES);
}

export function declareResourceCommands(program: Command): void {
  program
    .command('convert-resource')
    .description('convert an SVG, a folder of SVG frames, a GIF, a PNG or a font into the form that the watch reads')
    .argument('<in>', 'an .svg, .gif, .png, .ttf, .otf or .bdf file, or a folder of .svg frames')
    .argument('<out>', 'the file to write, which any SDK takes as a "raw" resource')
    .addOption(platformOption('the watch whose colours and limits apply').default('basalt'))
    .option('--frame-duration <ms>', 'how long each SVG frame shows (default: 33)', integer(1, 0xffff))
    .option(
      '--play-count <count>',
      "how often an animation plays; 0 is for ever (default: 1, or the GIF's own)",
      integer(0, 0xfffe),
    )
    .option('--memory-format <format>', "a PNG's pixel format on the watch, such as 1Bit (default: Smallest)")
    .option('--pixel-height <pixels>', "a font's size", integer(1, 255))
    .option('--character-regex <regex>', "which of a font's characters to keep, such as [0-9:]")
    .action(async (input, output, flags) =>
      (await import('../commands/convert-resource.js')).convertResource(input, output, flags),
    );

  program
    .command('inspect')
    .description("show a bundle's metadata, platforms, sizes and resources")
    .argument('<pbw>', 'the bundle')
    .addOption(platformOption('only this platform'))
    .option('--json', 'print it as JSON')
    .option('--extract <dir>', 'write its bitmaps, fonts, vectors and animations there as PNG files')
    .action(async (path, flags) => (await import('../commands/inspect.js')).inspect(path, flags));
}

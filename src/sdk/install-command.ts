import { readFileSync } from 'node:fs';

const LINUX_COMMANDS: Record<string, string> = {
  debian: 'apt-get install gcc-arm-none-eabi libnewlib-arm-none-eabi',
  fedora: 'dnf install arm-none-eabi-gcc-cs arm-none-eabi-newlib',
  arch: 'pacman -S arm-none-eabi-gcc arm-none-eabi-newlib',
  alpine: 'apk add gcc-arm-none-eabi newlib-arm-none-eabi',
};

function readOsRelease(): string {
  try {
    return readFileSync('/etc/os-release', 'utf8');
  } catch {
    return '';
  }
}

/** The command that installs arm-none-eabi-gcc and newlib on a system, by default this one. */
export function compilerInstallCommand(
  system: NodeJS.Platform = process.platform,
  osRelease: string = readOsRelease(),
): string | undefined {
  // Homebrew's formula has no newlib; its cask is Arm's whole toolchain.
  if (system === 'darwin') return 'brew install --cask gcc-arm-embedded';
  if (system === 'win32') return 'winget install Arm.GnuArmEmbeddedToolchain';
  const families = [...osRelease.matchAll(/^ID(?:_LIKE)?=(.*)$/gm)].flatMap(([, ids]) => ids?.match(/[\w-]+/g) ?? []);
  const family = families.find((id) => Object.hasOwn(LINUX_COMMANDS, id));
  return family && `${process.getuid?.() === 0 ? '' : 'sudo '}${LINUX_COMMANDS[family]}`;
}

export function compilerInstallHint(): string {
  const command = compilerInstallCommand();
  return command
    ? `Install it with: ${command}`
    : "Install arm-none-eabi-gcc and its newlib with this system's package manager.";
}

import { join } from 'node:path';
import type { Platform } from '../../platforms.js';
import type { CTarget, Project } from '../../project/project.js';
import type { ResourceIds } from '../../resources/ids.js';
import { sdkHeaders } from '../../sdk/headers.js';
import type { OfficialSdk } from '../../sdk/official.js';
import type { BuildContext } from '../context.js';
import type { BinaryKind } from '../paths.js';
import {
  type CNumbers,
  macrosHeader,
  messageKeyNumbers,
  resourceNumbers,
  variablesHeader,
} from './generated-headers.js';
import { type CompileSettings, compileSettings } from './units.js';

/** What the C of a project is given beside its own files. */
export interface CSurroundings {
  messageKeys: Readonly<Record<string, number>>;
  resourceIds(platform: Platform): ResourceIds;
  /** The include folders and libraries of its Pebble packages. */
  packages(platform: Platform): { includeFolders: readonly string[]; archives: readonly string[] };
  officialSdk?: OfficialSdk;
  gccVersion: number;
}

/** One app, worker or package library, for one platform. */
export interface PlannedBinary {
  kind: BinaryKind;
  platform: Platform;
  target: CTarget;
  settings: CompileSettings;
  archives: readonly string[];
  variables: CNumbers;
}

export function messageKeysHeaderPath({ workspace }: BuildContext): string {
  return join(workspace.folder, 'include', 'message_keys.auto.h');
}

export function resourceHeaderPath({ workspace }: BuildContext, platform: Platform): string {
  return join(workspace.folder, platform.name, 'src', 'resource_ids.auto.h');
}

/** Writes the generated headers, and works out how each binary is compiled. */
export function planBinaries(project: Project, around: CSurroundings, context: BuildContext): PlannedBinary[] {
  const { workspace, inputs, choices } = context;
  const generate = (path: string, text: string) => {
    workspace.publish(path, text);
    inputs.provide(path, text);
  };
  const keys = messageKeyNumbers(around.messageKeys);
  generate(messageKeysHeaderPath(context), variablesHeader(keys));
  const isPackage = project.kind === 'package';
  const firstWithHeader = new Map<string, Platform>();

  return project.platforms.flatMap((platform) => {
    const numbers = resourceNumbers(around.resourceIds(platform));
    const path = resourceHeaderPath(context, platform);
    const header = isPackage ? variablesHeader(numbers) : macrosHeader(numbers);
    generate(path, header);
    // A package's header is code like any other, so platforms can share a compile only by reading the same file.
    const headerOwner = (isPackage && firstWithHeader.get(header)) || platform;
    firstWithHeader.set(header, headerOwner);

    const { includeFolders: packageFolders, archives } = around.packages(platform);
    const sources = {
      root: project.root,
      platform,
      sdk: sdkHeaders(platform, around.officialSdk),
      generatedFolders: [join(workspace.folder, 'include'), join(workspace.folder, headerOwner.name)],
      packageFolders,
      gccVersion: around.gccVersion,
      debug: choices.debug === true,
      werror: choices.werror === true || project.recipe.warningsAsErrors,
    };
    const resourceHeader = isPackage ? undefined : { path, numbers };
    const variables = new Map([...keys, ...numbers]);
    const { main, worker } = project.recipe.targets.get(platform.name) ?? {};
    return (['app', 'worker'] as const).flatMap((kind) => {
      const target = kind === 'app' ? main : worker;
      if (!target) return [];
      const settings = { ...compileSettings({ ...sources, target }, workspace), resourceHeader };
      return [{ kind, platform, target, settings, archives, variables }];
    });
  });
}

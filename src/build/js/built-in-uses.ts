import type { AnyNode, MemberExpression } from 'acorn';
import type { SourceLocation } from '../../errors.js';
import { NEWER_GLOBALS, NEWER_METHODS, NEWER_STATICS } from './newer-built-ins.js';
import { isAssigned, isTypeofOperand, propertyName, type ScriptSurvey } from './survey.js';

/** Objects of libraries that have methods with the same names as those of arrays. */
const LIBRARY_OBJECTS = new Set(['_', '$']);

function memberBuiltIn(node: MemberExpression, { globals }: ScriptSurvey): string | undefined {
  const property = propertyName(node) ?? '';
  const owner = node.object.type === 'Identifier' ? node.object.name : '';
  if (globals.has(node.object) && NEWER_STATICS.has(`${owner}.${property}`)) return `${owner}.${property}`;
  if (NEWER_GLOBALS.has(property) && ['window', 'self', 'global'].includes(owner)) return property;
  return NEWER_METHODS.has(property) && !LIBRARY_OBJECTS.has(owner) ? `.${property}()` : undefined;
}

function builtInAt(node: AnyNode, survey: ScriptSurvey): string | undefined {
  if (node.type === 'MemberExpression') return memberBuiltIn(node, survey);
  if ('async' in node && node.async) return 'Promise';
  return node.type === 'Identifier' && survey.globals.has(node) && NEWER_GLOBALS.has(node.name) ? node.name : undefined;
}

/** Whether the script asks if this exists, or supplies it. */
function isProvidedFor(node: AnyNode, survey: ScriptSurvey): boolean {
  const parent = survey.parentOf(node);
  if (isAssigned(node, survey) || isTypeofOperand(node, survey)) return true;
  if (node.type !== 'MemberExpression') return false;
  if (parent?.type === 'LogicalExpression') return parent.left === node;
  return (
    (parent?.type === 'UnaryExpression' && parent.operator === '!') || (parent as { test?: AnyNode }).test === node
  );
}

function isCalled(node: AnyNode, { parentOf }: ScriptSurvey): boolean {
  const parent = parentOf(node);
  return parent?.type === 'CallExpression' && parent.callee === node;
}

/** The first use of each built-in that is newer than ES5, but for those that the scripts test for or define. */
export function unguardedBuiltIns(surveys: readonly ScriptSurvey[]): Map<string, SourceLocation> {
  const uses = new Map<string, SourceLocation>();
  const providedFor = new Set<string>();
  for (const survey of surveys) {
    for (const node of survey.nodes) {
      const isDefinition = node.type === 'Property' || node.type === 'MethodDefinition';
      if (isDefinition && node.key.type === 'Identifier') providedFor.add(`.${node.key.name}()`);
      const name = builtInAt(node, survey);
      if (name === undefined) continue;
      const isMethod = name.startsWith('.');
      if (!('async' in node) && isProvidedFor(node, survey)) providedFor.add(name);
      else if (!uses.has(name) && (!isMethod || isCalled(node, survey))) {
        uses.set(name, survey.placeOf(isMethod ? (node as MemberExpression).property : node));
      }
    }
  }
  return new Map([...uses].filter(([name]) => !providedFor.has(name)));
}

import type { Node } from 'acorn';
import { walk } from './walk.js';

/** The little of Babel's plugin interface that is used here. */
interface BabelPlugin {
  post(file: { ast: { program: Node & { body: Node[] } } }): void;
}

type FunctionNode = Node & { id?: { name: string }; body: { body: Node[] } };

const isFunction = (node: Node): node is FunctionNode => /^Function(Declaration|Expression)$/.test(node.type);

/** The helpers that `node` calls, and those that they call. */
function helpersOf(node: Node, helpers: ReadonlyMap<string, Node>, found = new Set<Node>()): Set<Node> {
  walk(node, (inner) => {
    const helper = inner.type === 'Identifier' ? helpers.get(inner.name) : undefined;
    if (helper && !found.has(helper)) helpersOf(helper, helpers, found.add(helper));
  });
  return found;
}

/** A Babel plugin that gives each outermost function its own copy of the helpers that lowering made it need. */
export function selfContainedFunctions({ types }: { types: { cloneNode(node: Node): Node } }): BabelPlugin {
  return {
    post({ ast: { program } }) {
      const helpers = new Map<string, Node>();
      for (const node of program.body.filter(isFunction)) {
        // Babel marks its helpers to be printed on one line.
        if (node.id && '_compact' in node) helpers.set(node.id.name, node);
      }
      walk(program, (node: Node) => {
        if (!isFunction(node)) return true;
        if (helpers.get(node.id?.name ?? '') === node) return false;
        node.body.body.push(...[...helpersOf(node, helpers)].map((helper) => types.cloneNode(helper)));
        return false;
      });
    },
  };
}

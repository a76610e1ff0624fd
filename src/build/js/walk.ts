import type { AnyNode, Node } from 'acorn';

function isNode(value: unknown): value is AnyNode {
  return typeof (value as Node | null | undefined)?.type === 'string';
}

/** Visits a syntax tree in source order. A visit that returns false skips that node's children. */
export function walk(root: Node, visit: (node: AnyNode, parent?: AnyNode) => unknown): void {
  // Generated code can nest deeper than the call stack.
  const waiting: [AnyNode, AnyNode?][] = [[root as AnyNode]];
  for (let next = waiting.pop(); next; next = waiting.pop()) {
    const [node, parent] = next;
    if (visit(node, parent) === false) continue;
    for (const child of Object.values(node).flat().filter(isNode).reverse()) waiting.push([child, node]);
  }
}

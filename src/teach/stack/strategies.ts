// The three strategies: which operations each has, and in which order it takes them to build a given tree.
import type { NumberedRule } from "../../grammar/rules";
import { isLeaf, type Leaf, type Tree } from "../../tree/tree";
import type { Operation, StackAction } from "./machine";

/** The ways in which a stack parser can work. */
export type Strategy = "top-down" | "shift-reduce" | "left-corner";

/** An action on a constituent's rule, or a part of the tree that is still to be planned. */
type Task =
  { readonly operation: Operation; readonly tree?: Tree } | { readonly node: Tree | Leaf; readonly isGoal: boolean };

interface Definition {
  /** In the order in which a search tries them. */
  readonly operations: readonly Operation[];
  /** Whether the stack is written with its top on the right. */
  readonly growsRight: boolean;
  /** The symbol that must be on top of the stack for the rule to be used; none if it fits anywhere. */
  trigger(rule: NumberedRule): number | undefined;
  /** How to find a node. A goal is predicted already; anything else is left on the stack as found. */
  plan(node: Tree | Leaf, isGoal: boolean): Task[];
}

const goals = (nodes: readonly (Tree | Leaf)[]): Task[] => nodes.map((node) => ({ node, isGoal: true }));
const finds = (nodes: readonly (Tree | Leaf)[]): Task[] => nodes.map((node) => ({ node, isGoal: false }));

export const STRATEGIES: Readonly<Record<Strategy, Definition>> = {
  "top-down": {
    operations: ["pop", "expand"],
    trigger: ({ lhs }) => lhs,
    growsRight: false,
    plan: (node) =>
      isLeaf(node) ? [{ operation: "pop" }] : [{ operation: "expand", tree: node }, ...goals(node.children)],
  },
  "shift-reduce": {
    operations: ["reduce-attach", "reduce", "shift"],
    trigger: ({ rhs }) => rhs.at(-1),
    growsRight: true,
    plan: (node, isGoal) =>
      isLeaf(node)
        ? [{ operation: "shift" }]
        : [...finds(node.children), { operation: isGoal ? "reduce-attach" : "reduce", tree: node }],
  },
  "left-corner": {
    operations: ["pop", "leftcorner-attach", "leftcorner", "shift"],
    trigger: ({ rhs }) => rhs[0],
    growsRight: false,
    plan: (node, isGoal) =>
      isLeaf(node)
        ? [{ operation: isGoal ? "pop" : "shift" }]
        : [
            ...finds(node.children.slice(0, 1)),
            { operation: isGoal ? "leftcorner-attach" : "leftcorner", tree: node },
            ...goals(node.children.slice(1)),
          ],
  },
};

/** The actions that build this tree: what an oracle would choose. */
export function* actionsFor(tree: Tree, strategy: Strategy, words: readonly string[]): Generator<StackAction> {
  const tasks = goals([tree]);
  for (let task = tasks.pop(); task; task = tasks.pop()) {
    if ("node" in task)
      for (const next of STRATEGIES[strategy].plan(task.node, task.isGoal).reverse()) tasks.push(next);
    else {
      const rhs =
        task.tree?.children.map((child) => (isLeaf(child) ? { word: words[child.start] } : child.label)) ?? [];
      yield { operation: task.operation, rule: task.tree && { lhs: task.tree.label, rhs } };
    }
  }
  yield { operation: "halt" };
}

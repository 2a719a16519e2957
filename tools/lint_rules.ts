/**
 * Lint rules against code that is short at the cost of being plain.
 *
 * @module
 */

type Node = Deno.lint.Node;

const COMPARISON = /^([<>]=?|[=!]==?|in|instanceof)$/;

function isBoolean(node: Node): boolean {
  if (node.type === "UnaryExpression") return node.operator === "!";
  if (node.type === "BinaryExpression") return COMPARISON.test(node.operator);
  if (node.type === "LogicalExpression") return isBoolean(node.left) && isBoolean(node.right);
  return false;
}

/** `{ ...{ a, b }, c }` is `{ a, b, c }`. */
const noLiteralSpread: Deno.lint.Rule = {
  create: (context) => ({
    ObjectExpression(object) {
      for (const node of object.properties) {
        if (node.type !== "SpreadElement" || node.argument.type !== "ObjectExpression") continue;
        context.report({ node, message: "Write these properties in place, one a line." });
      }
    },
  }),
};

/** `const [a, b] = [1, 2]` is two declarations. */
const noTupleDeclaration: Deno.lint.Rule = {
  create: (context) => ({
    VariableDeclarator(node) {
      const isCast = node.init?.type === "TSAsExpression";
      const value = isCast ? (node.init as Deno.lint.TSAsExpression).expression : node.init;
      if (node.id.type !== "ArrayPattern" || value?.type !== "ArrayExpression") return;
      // `const [first] = [...set]` picks from a collection.
      if (value.elements.some((element) => element?.type === "SpreadElement")) return;
      context.report({ node, message: "Declare each value on a line of its own." });
    },
  }),
};

/** `[a, b] = [1, 2]` is two assignments. A swap, where each side needs the other, may stay. */
const noTupleAssignment: Deno.lint.Rule = {
  create: (context) => ({
    AssignmentExpression(node) {
      const { left, right } = node;
      if (left.type !== "ArrayPattern" || right.type !== "ArrayExpression") return;
      const textOf = (part: Node | null): string => part ? context.sourceCode.getText(part) : "";
      const targets = left.elements.map(textOf);
      const readsEarlierTarget = right.elements.some((value, index) =>
        targets.slice(0, index).some((target) => textOf(value).includes(target))
      );
      if (readsEarlierTarget) return;
      context.report({ node, message: "Assign each value in a statement of its own." });
    },
  }),
};

/** `return a(), b` is two statements. The head of a `for` may step two counters. */
const noCommaOperator: Deno.lint.Rule = {
  create: (context) => ({
    SequenceExpression(node) {
      if (node.parent.type === "ForStatement") return;
      context.report({ node, message: "Write a statement for each step." });
    },
  }),
};

/** `+(a > b)` and `Number(!a)` hide a condition in arithmetic. */
const noBooleanArithmetic: Deno.lint.Rule = {
  create(context) {
    const message = "Write the condition out, as in `a > b ? 1 : 0`.";
    return {
      UnaryExpression(node) {
        const isSign = node.operator === "+" || node.operator === "-";
        if (isSign && isBoolean(node.argument)) context.report({ node, message });
      },
      CallExpression(node) {
        const isNumber = node.callee.type === "Identifier" && node.callee.name === "Number";
        if (isNumber && node.arguments.some(isBoolean)) context.report({ node, message });
      },
    };
  },
};

/** `f(a = b)` hides an assignment. `a ??= b`, which fills a cache, may stand anywhere. */
const noHiddenAssignment: Deno.lint.Rule = {
  create: (context) => ({
    AssignmentExpression(node) {
      if (node.operator === "??=") return;
      const parent: Node = node.parent;
      const isLoopStep = parent.type === "ForStatement" && parent.test !== node;
      const standsAlone = isLoopStep ||
        ["ExpressionStatement", "ArrowFunctionExpression", "SequenceExpression"]
          .includes(parent.type);
      if (!standsAlone) context.report({ node, message: "Assign in a statement of its own." });
    },
  }),
};

/** A conditional within another is an `if`, or a table. */
const noNestedConditional: Deno.lint.Rule = {
  create: (context) => ({
    ConditionalExpression(node) {
      const parts = [node.test, node.consequent, node.alternate];
      if (!parts.some(({ type }) => type === "ConditionalExpression")) return;
      context.report({ node, message: "Use `if` statements or a table for three or more cases." });
    },
  }),
};

const plugin: Deno.lint.Plugin = {
  name: "plain",
  rules: {
    "no-literal-spread": noLiteralSpread,
    "no-tuple-declaration": noTupleDeclaration,
    "no-tuple-assignment": noTupleAssignment,
    "no-comma-operator": noCommaOperator,
    "no-boolean-arithmetic": noBooleanArithmetic,
    "no-hidden-assignment": noHiddenAssignment,
    "no-nested-conditional": noNestedConditional,
  },
};
export default plugin;

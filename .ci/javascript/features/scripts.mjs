// The browser features that a script uses. No types are known here, so a method is judged by its name.
import { parse } from "acorn";
import { full } from "acorn-walk";
import { byName, data } from "./support.mjs";

const { api, javascript } = data;
const members = byName([...Object.values(api), ...Object.values(javascript.builtins)], 1);
const OWNERS = new Map([["navigator", api.Navigator], ["document", api.Document], ["window", api.Window], ["crypto", api.Crypto]]);
const CAMEL_CASE = /[a-z][A-Z]/;

/**
 * @param {import("acorn").MemberExpression} node
 * @param {string} name
 * @param {boolean} isCalled
 */
function member({ object }, name, isCalled) {
  const owner = object.type === "Identifier" ? object.name : "";
  const exact = OWNERS.get(owner)?.[name] ?? api[owner]?.[`${name}_static`] ?? javascript.builtins[owner]?.[name];
  if (exact) return { name: `${owner}.${name}`, features: [exact] };
  // A property whose name is one plain word is nearly always the project's own.
  return { name, features: isCalled || CAMEL_CASE.test(name) ? (members.get(name) ?? []) : [] };
}

/**
 * @param {string} source
 * @param {boolean} isForAnyBrowser
 * @returns {import("./support.mjs").Use[]}
 */
export function usedByScript(source, isForAnyBrowser) {
  const tree = parse(source, { ecmaVersion: isForAnyBrowser ? 5 : 2022, sourceType: isForAnyBrowser ? "script" : "module", locations: true });
  /** @type {import("acorn").AnyNode[]} */
  const nodes = [];
  full(tree, (node) => nodes.push(node));
  /** @type {Set<unknown>} */
  const called = new Set(nodes.map((node) => node.type === "CallExpression" && node.callee));
  // What is followed by `?.` is allowed to be missing.
  /** @type {Set<unknown>} */
  const optional = new Set(nodes.map((node) => "optional" in node && node.optional && ("callee" in node ? node.callee : node.object)));
  const imported = tree.body.flatMap((node) => (node.type === "ImportDeclaration" ? node.specifiers.map((each) => each.local) : []));
  const declared = new Set([...imported, ...nodes.map((node) => "id" in node && node.id)].map((id) => id && "name" in id && id.name));

  /** @param {import("acorn").AnyNode} node */
  function useOf(node) {
    if (node.type === "StaticBlock") return { name: "static {}", features: [javascript.classes.static.initialization_blocks] };
    if (node.type === "Literal" && /\(\?<[=!]/.test(node.regex?.pattern ?? "")) {
      return { name: "lookbehind", features: [javascript.regular_expressions.lookbehind_assertion] };
    }
    if (node.type === "MemberExpression" && !node.computed && node.property.type === "Identifier") {
      return member(node, node.property.name, called.has(node));
    }
    if (node.type !== "Identifier" || declared.has(node.name)) return null;
    const isLikelyGlobal = /[A-Z]/.test(node.name);
    return isLikelyGlobal ? { name: node.name, features: [api[node.name], api.Window[node.name], javascript.builtins[node.name]] } : null;
  }

  return nodes.flatMap((node) => {
    const use = !optional.has(node) && useOf(node);
    return use ? [{ ...use, line: node.loc?.start.line ?? 0 }] : [];
  });
}

// The browser features that a style sheet uses, apart from those with a fallback.
import { parse, walk } from "css-tree";
import { byName, data } from "./support.mjs";

const { properties, selectors, types, "at-rules": atRules } = data.css;
const functions = byName([types], 3);
const CONTAINER_UNITS = /^cq(w|h|i|b|min|max)$/;

/**
 * @param {import("css-tree").CssNode} node
 * @param {import("css-tree").WalkContext} within
 * @returns {Omit<import("./support.mjs").Use, "line"> | undefined}
 */
function useOf(node, { declaration, rule }) {
  const property = properties[declaration?.property ?? ""];
  if (rule && (node.type === "Rule" || node.type === "Atrule" || node.type === "Raw") && !declaration) {
    return { name: "nesting", features: [selectors.nesting] };
  }
  switch (node.type) {
    case "Declaration":
      return { name: node.property, features: [properties[node.property]] };
    case "Identifier":
      return { name: `${declaration?.property}: ${node.name}`, features: [property?.[node.name]] };
    case "Operator":
      return { name: "content: … / …", features: [node.value === "/" ? property?.alt_text : undefined] };
    case "Function":
      return { name: `${node.name}()`, features: functions.get(node.name) ?? [] };
    case "Dimension":
      return { name: node.unit, features: [types.length[CONTAINER_UNITS.test(node.unit) ? "container_query_length_units" : node.unit]] };
    case "PseudoClassSelector":
    case "PseudoElementSelector":
      return { name: `:${node.name}`, features: [selectors[node.name]] };
    case "Atrule":
      return { name: `@${node.name}`, features: [atRules[node.name]] };
    case "Feature":
      return { name: `@media (${node.name})`, features: [atRules.media[node.name]] };
    case "FeatureRange":
      return { name: "a range in @media", features: [atRules.media.range_syntax] };
  }
}

/**
 * A fallback is the same property just before it, plain or with `-webkit-`, or an `@supports` around it.
 * @param {string} source
 */
export function usedByStyles(source) {
  /** @type {import("./support.mjs").Use[]} */
  const uses = [];
  walk(parse(source, { positions: true, parseCustomProperty: true }), function (node, item) {
    const before = item?.prev?.data;
    const hasFallback = node.type === "Declaration" && before?.type === "Declaration" && before.property.replace("-webkit-", "") === node.property;
    if (hasFallback || (node.type === "Atrule" && node.name === "supports")) return walk.skip;
    const use = useOf(node, this);
    if (use) uses.push({ ...use, line: node.loc?.start.line ?? 0 });
  });
  return uses;
}

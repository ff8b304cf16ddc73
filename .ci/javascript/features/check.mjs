// Names each feature in the given files that one of the oldest supported browsers lacks, and fails if there is any.
// The usual lint plugins need a newer Node than Debian has, and pass over methods such as `form.requestSubmit()`.
import { existsSync, readFileSync } from "node:fs";
import { argv, exit } from "node:process";
import { usedByScript } from "./scripts.mjs";
import { usedByStyles } from "./styles.mjs";
import { byName, data, lacking } from "./support.mjs";

/** By name, why a feature does no harm where it is missing. @type {Record<string, string>} */
const HARMLESS = JSON.parse(readFileSync(new URL("harmless.json", import.meta.url), "utf8"));
const { elements, global_attributes } = data.html;
const attributes = byName([global_attributes, ...Object.values(elements)], 1);

/**
 * A template is not HTML until it is drawn, so it is read by pattern.
 * @param {string} source
 * @returns {import("./support.mjs").Use[]}
 */
function usedByTemplate(source) {
  const blanked = source.replace(/\{\{.*?\}\}|\{%.*?%\}|\{#.*?#\}/gs, (jinja) => jinja.replace(/./g, " "));
  return [...blanked.matchAll(/<([a-z]+)([^>]*)>/g)].flatMap(({ 1: tag, 2: rest, index }) => {
    const line = blanked.slice(0, index).split("\n").length;
    const names = rest.replace(/"[^"]*"|'[^']*'/g, "").match(/[\w-]+/g) ?? [];
    const own = names.map((name) => ({ name, line, features: elements[tag]?.[name] ? [elements[tag][name]] : (attributes.get(name) ?? []) }));
    return [{ name: `<${tag}>`, line, features: [elements[tag]] }, ...own];
  });
}

/** @param {string} file */
function faultsIn(file) {
  const source = readFileSync(file, "utf8");
  try {
    const read = file.endsWith(".css") ? usedByStyles : file.endsWith(".html") ? usedByTemplate : usedByScript;
    const missing = read(source, file.endsWith("/old-browsers.js")).filter((use) => lacking(use).length && !Object.hasOwn(HARMLESS, use.name));
    return missing.map((use) => `${file}:${use.line}: \`${use.name}\` is not in ${lacking(use).join(" or ")}.`);
  } catch (error) {
    if (!(error instanceof SyntaxError)) throw error;
    return [`${file}: Its syntax is wrong, or too new for the browsers that must read it. ${error.message}`];
  }
}

const faults = argv.slice(2).filter(existsSync).flatMap(faultsIn);
if (faults.length) {
  console.error([...new Set(faults), 'See "Keeping newer features out" in docs/browsers.md.'].join("\n"));
  exit(1);
}

// Small pieces of page. Text is only ever set as text.
import { isolated } from "./legible.js";

export function make(tag, properties, ...children) {
  const { dataset, ...rest } = properties;
  const element = Object.assign(document.createElement(tag), rest);
  Object.assign(element.dataset, dataset);
  element.append(...children.filter(Boolean).map((each) => (typeof each === "string" ? isolated(each) : each)));
  return element;
}

export const button = (label, properties) => make("button", { type: "button", ...properties }, label);

export const capital = (word) => word[0].toUpperCase() + word.slice(1);

export const mark = (category) => make("span", { className: `colour ${category ?? "untriaged"}` }, capital(category ?? "untriaged"));

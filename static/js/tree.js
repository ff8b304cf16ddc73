// Walking one of the server's triage trees. It needs no signal.

/** Where these answers lead: to the next question's `node`, or to a `category` and the `body` that records it. */
export function step(guide, answers) {
  const last = answers.at(-1);
  if (!last || last.next) return { node: guide.nodes[last?.next ?? guide.start] };
  return { category: last.category, body: { method: guide.method, findings: Object.assign({}, ...answers.map((each) => each.findings)) } };
}

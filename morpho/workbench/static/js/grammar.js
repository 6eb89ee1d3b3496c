// Explore on grammar sources: the sources with their errors, traces, and drawings of rules.

import { get, load } from "./api.js";
import { baseName, byId, counted, fill, fillOptions, h, toast, waiting } from "./dom.js";
import { drawingView } from "./drawing.js";

const LEVELS = ["analysis", "lexical", "surface"];
const LINES_AROUND = 150;
const MOST_LISTED = 100;

let problems = [];
let error = null;
let line = 0;
let word = "";

export function update(grammar) {
  byId("source-card").hidden = false;
  byId("trace-card").hidden = byId("lint").hidden = !grammar.traceable;
  byId("rule-card").hidden = !grammar.rules.length;
  fillOptions(byId("source-file"), grammar.files);
  fillOptions(byId("rule-name"), grammar.rules);
  if (grammar.rules.length) draw();
  error = grammar.error;
  showProblems(grammar.warnings);
  if (grammar.revision > 1 && !error) toast("Compiled");
}

function showProblems(warnings) {
  problems = [...(error ? [error] : []), ...warnings];
  const item = (problem) =>
    h(
      "li",
      { is: { error: problem === error } },
      placeLink(problem),
      " ",
      problem.cause ?? problem.error,
    );
  const more = problems.length - MOST_LISTED;
  fill(
    byId("problems"),
    problems.length > 0 &&
      h(
        "ul",
        null,
        problems.slice(0, MOST_LISTED).map(item),
        more > 0 && h("li", null, `${more} more`),
      ),
  );
  if (error?.file) showSource(error.file, error.line);
  else showSource(byId("source-file").value, line);
}

function placeLink({ file, line: number }) {
  const onclick = () =>
    showSource(file, number).then(() => byId("source").scrollIntoView({ block: "nearest" }));
  return file && h("button.link.code", { onclick }, baseName(file), number > 0 && `:${number}`);
}

async function showSource(file, at) {
  byId("source-file").value = file;
  line = at;
  const view = byId("source");
  await load(view, async () => {
    const first = Math.max(1, at - LINES_AROUND);
    const { lines, total } = await get("grammar/source", { file, first, limit: 2 * LINES_AROUND });
    const last = first + lines.length - 1;
    const further = (to, text) => h("button.link", { onclick: () => showSource(file, to) }, text);
    return [
      first > 1 && further(first - 1, `${counted(first - 1, "line")} above`),
      lines.map((text, index) => lineView(file, first + index, text)),
      last < total && further(last + 1, `${counted(total - last, "line")} below`),
    ];
  });
  view.scrollTop = (view.querySelector(".here")?.offsetTop ?? 0) - view.clientHeight / 3;
}

function lineView(file, number, text) {
  const own = problems.filter((problem) => problem.file === file && problem.line === number);
  const letters = [...text];
  const column = own[0]?.column;
  const code = column
    ? [
        letters.slice(0, column - 1).join(""),
        h("mark", null, letters[column - 1] ?? " "),
        letters.slice(column).join(""),
      ]
    : text;
  return [
    h("div.line", { "data-line": number, is: { here: number === line } }, h("span", null, code)),
    own.map((problem) => h("div.diagnostic", { is: { error: problem === error } }, problem.cause)),
  ];
}

function draw() {
  const name = byId("rule-name").value;
  fill(byId("drawing"), waiting("Drawing the rule…"));
  return load(byId("drawing"), async () => {
    const { svg, dot, notice } = await get("grammar/rule", { name });
    return svg
      ? drawingView(svg, `The automaton of the rule ${name}`)
      : [h("p.quiet", null, notice), h("pre", null, dot)];
  });
}

export function trace(chosen = word) {
  word = chosen;
  const analysis = byId("expected").value.trim();
  load(byId("trace"), async () => {
    if (!word && !analysis)
      return h("p.quiet", null, "Type a word to see its way through the grammar.");
    const { routes, stops, cut } = await get("grammar/trace", { word, analysis });
    return [
      routes.map((route) =>
        h(
          "div.route",
          null,
          h("p", null, h("b.passed", null, "✓ Accepted "), h("code", null, route.analysis)),
          wayView(route),
          entriesView(route),
        ),
      ),
      stops.map(stopView),
      cut && h("p.quiet", null, "There are more paths."),
    ];
  });
}

function stopView({ kind, name, pair, route, diagnostic }) {
  const onclick = () => {
    byId("rule-name").value = name;
    draw().then(() => byId("rule-card").scrollIntoView({ block: "nearest" }));
  };
  const drawable = [...byId("rule-name").options].some((option) => option.value === name);
  const culprit =
    kind === "rule" && drawable
      ? h("button.link", { onclick, title: "Draw the rule" }, name)
      : name;
  return h(
    "div.route",
    null,
    h(
      "p",
      null,
      h("b.blocked", null, `✗ Blocked by ${kind} `),
      culprit,
      " ",
      placeLink(diagnostic),
    ),
    h("p.quiet", null, diagnostic.message),
    wayView(route, pair),
    entriesView(route),
  );
}

function wayView(route, refused = "") {
  if (route.changes.length) return changesView(route);
  return (route.steps.length > 0 || refused) && stepsView(route, refused);
}

// In a script, the string after each rule that changed it.
function changesView({ analysis, changes }) {
  const row = (rule, text, place) =>
    h("tr", null, h("th", null, rule), h("td", null, h("code", null, text)), h("td", null, place));
  return h(
    "table.changes",
    null,
    row("", analysis, ""),
    changes.map((change) => row(change.rule, change.after, placeLink(change))),
  );
}

// A column for each pair, so that a long path wraps.
function stepsView({ steps }, refused = "") {
  const stepView = (step) =>
    h(
      "div.step",
      { is: { differs: step.lexical !== step.surface } },
      LEVELS.map((level) => h("span", { is: { quiet: !step[level] } }, step[level] || "0")),
    );
  return h(
    "div.steps",
    null,
    h(
      "div.step.levels",
      null,
      LEVELS.map((level) => h("span", null, level)),
    ),
    steps.filter((step) => LEVELS.some((level) => step[level])).map(stepView),
    refused && h("div.step.refused", null, `✗ ${refused}`),
  );
}

function entriesView({ steps }) {
  const entry = (step) =>
    h(
      "li",
      null,
      placeLink(step),
      h("span.quiet", null, ` in ${step.lexicon}: `),
      h("code", null, step.entry),
    );
  return h("ol.entries", null, steps.filter((step) => step.entry).map(entry));
}

byId("expected").oninput = () => trace();
byId("rule-name").onchange = draw;
byId("source-file").onchange = (event) => showSource(event.target.value, 0);
byId("lint").onclick = async ({ target }) => {
  target.disabled = true;
  try {
    const { warnings } = await get("grammar/lint");
    showProblems(warnings);
    toast(counted(warnings.length, "warning"));
  } catch (refusal) {
    toast(refusal.message, true);
  }
  target.disabled = false;
};

// Search: a concordance and a frequency chart.

import { get, load } from "./api.js";
import { byId, counted, fill, fillOptions, h, meter, number, waiting } from "./dom.js";
import { address, remember } from "./routes.js";
import { tagsetView } from "./tagset.js";

const PAGE = 50;
const EXAMPLES = [
  ['[pos="ADJ"] [pos="NOUN"]', "an adjective before a noun"],
  ['[pos="AUX"] []{0,2} v:[VerbForm="Part"]', "a participle after an auxiliary, labelled v"],
  ['a:[pos="DET"] b:[pos="NOUN"] :: a.Number != b.Number', "an article that does not agree"],
  ['[word=".*e"%c & pos!="VERB"]', "a regular expression, in any letter case"],
];

let hasCorpus = false;
let state = {};

export function update({ corpus }) {
  hasCorpus = Boolean(corpus);
  byId("query-form").hidden = byId("concordance").hidden = !hasCorpus;
}

export function show(values) {
  state = {
    query: "",
    strategy: "shortest",
    by: "word",
    ...values,
    offset: Number(values.offset ?? 0),
  };
  byId("query").value = state.query;
  byId("strategy").value = state.strategy;
  remember("search", values);
  if (!hasCorpus) byId("tagset").open = true;
  byId("chart-card").hidden ||= !state.query;
  if (!state.query) {
    load(byId("concordance"), async () => examplesView());
    return byId("query").focus();
  }
  if (!byId("concordance").querySelector(".hit")) fill(byId("concordance"), waiting("Searching…"));
  load(byId("concordance"), results);
}

function go(changes) {
  const wanted = address("search", { ...state, offset: null, ...changes });
  if (wanted === location.hash) show(state);
  else location.hash = wanted;
}

// Plain words, which are no CQL, are searched for as they stand, in any letter case.
function asCql(query) {
  if (/["[\]“”„]|^\(*'.*'(%\w+)?\)*$/u.test(query)) return query;
  return query
    .split(/\s+/)
    .map((word) => `"${word.replaceAll("\\", "\\\\")}"%cl`)
    .join(" ");
}

async function results() {
  const { query, strategy, offset } = state;
  const found = await get("search", {
    query: asCql(query),
    strategy,
    offset,
    limit: PAGE,
    width: 12,
  }).catch((error) => {
    byId("chart-card").hidden = true;
    throw error;
  });
  const labels = [...query.matchAll(/(\w+):(?=\s*[["])/g)].map((match) => match[1]);
  const ofLabels = labels.flatMap((label) =>
    ["word", "lemma", "pos"].map((name) => `${label}.${name}`),
  );
  fillOptions(byId("by"), [...new Set([...ofLabels, ...found.attributes])], state.by);
  byId("by").value = [...byId("by").options].some(({ value }) => value === state.by)
    ? state.by
    : "word";
  byId("chart-card").hidden = !found.total;
  load(byId("chart"), async () =>
    chartView(await get("frequencies", { query: asCql(query), strategy, by: byId("by").value })),
  );
  return concordanceView(found, offset);
}

function concordanceView({ total, words, hits }, offset) {
  const wanted = new URLSearchParams({ query: asCql(state.query), strategy: state.strategy });
  const pager = (text, label, to) =>
    h(
      "button",
      {
        "aria-label": label,
        disabled: to < 0 || to >= total ? "" : null,
        onclick: () => go({ offset: to }),
      },
      text,
    );
  const hitView = ({ sentence, first, sent_id, written: [left, match, right] }) =>
    h(
      "a.hit",
      { href: address("review", { sentence, word: first }), title: `Open ${sent_id} in Review` },
      h("span.number", null, sentence),
      h("span.left", null, h("span", null, left.join(" "))),
      " ",
      h("span.match", null, match.join(" ")),
      " ",
      h("span.right", null, right.join(" ")),
    );
  return [
    h(
      "header",
      null,
      h("h2", null, counted(total, "hit")),
      h("span.quiet.grow", null, `in ${counted(words, "word")}`),
      total > 0 && h("a", { href: `api/search.csv?${wanted}`, download: "" }, "Export CSV"),
      total > PAGE && [
        h("span.quiet", null, `${number(offset + 1)}–${number(offset + hits.length)}`),
        pager("‹", "Previous hits", offset - PAGE),
        pager("›", "Next hits", offset + PAGE),
      ],
    ),
    h("div.hits", null, hits.map(hitView)),
  ];
}

function chartView({ rows, total, distinct }) {
  const rowView = ({ values, count }) =>
    h(
      "tr",
      { title: `${((100 * count) / total).toFixed(1)}% of the hits` },
      h("th", { scope: "row" }, values.join(" · ")),
      h("td", null, meter(count / rows[0].count)),
      h("td", null, number(count)),
    );
  return [
    h("table.chart", null, rows.map(rowView)),
    distinct > rows.length &&
      h("p.quiet", null, `The first ${rows.length} of ${number(distinct)} values`),
  ];
}

function examplesView() {
  const example = ([query, meaning]) => [
    h("dt", null, h("a.code", { href: address("search", { query }) }, query)),
    h("dd.quiet", null, meaning),
  ];
  return [h("header", null, h("h2", null, "Examples")), h("dl.body", null, EXAMPLES.map(example))];
}

byId("query-form").onsubmit = (event) => {
  event.preventDefault();
  go({ query: byId("query").value.trim(), strategy: byId("strategy").value });
};
byId("strategy").onchange = () => byId("query-form").requestSubmit();
byId("by").onchange = ({ target }) => go({ by: target.value, offset: state.offset });
byId("tagset").ontoggle = ({ target }) => {
  if (!target.open || byId("classes").querySelector(".class")) return;
  fill(byId("classes"), waiting("Inducing word classes from the dependency trees…"));
  load(byId("classes"), async () => tagsetView(await get("tagset"), hasCorpus));
};

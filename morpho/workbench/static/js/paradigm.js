// A lemma's paradigm tables.

import { h } from "./dom.js";
import { tagView } from "./readings.js";

// The table of `pos` comes first, and `form` is marked in it.
export function paradigmView({ lemma, tables }, form, pos, close) {
  const ordered = tables.toSorted((a, b) => (b.pos === pos) - (a.pos === pos));
  return [
    h(
      "header",
      null,
      h("h2.grow", null, "Paradigm of ", h("span.lemma", null, lemma)),
      h("button", { onclick: close, "aria-label": "Close the paradigm" }, "×"),
    ),
    h(
      "div.body.stack",
      null,
      ordered.map((table) => tableView(table, form.toLowerCase())),
      !tables.length && h("p.quiet", null, "The lexicon does not have this lemma."),
    ),
  ];
}

function tableView({ pos, shared, row_names, columns, rows }, marked) {
  const formView = (form, index) => [
    index > 0 && ", ",
    form.toLowerCase() === marked ? h("mark", null, form) : form,
  ];
  const rowView = ([labels, cells], index) => {
    // A label is written where it, or one to its left, changes.
    const change = labels.findIndex((label, at) => label !== rows[index - 1]?.[0][at]);
    return h(
      "tr",
      { is: { group: change < labels.length - 1 } },
      labels.map((label, at) => h("th", { scope: "row" }, at >= change && label)),
      cells.map((forms) => h("td", null, forms.map(formView))),
    );
  };
  const heads = [...row_names, ...columns];
  return h(
    "table.paradigm",
    null,
    h("caption", null, tagView({ pos, tag: [pos, ...shared].join("+") })),
    heads.some(Boolean) && h("thead", null, h("tr", null, heads.map((name) => h("th", null, name)))),
    h("tbody", null, rows.map(rowView)),
  );
}

// A lemma's paradigm tables.

import { h } from "./dom.js";
import { featuresView, posView } from "./readings.js";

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
  // Forms in the column without a name, such as an infinitive, are written across the others.
  const isLoose = (cells) => cells.every((forms, at) => !columns[at] || !forms.length);
  const kept = columns.map(
    (name, at) => name || rows.some(([, cells]) => cells[at].length && !isLoose(cells)),
  );
  const width = Math.max(kept.filter(Boolean).length, 1);
  // The last label heads the row, and the others a group of rows.
  const groupOf = (labels = []) => labels.slice(0, -1).filter(Boolean).join(" · ");
  const rowView = ([labels, cells], index) => [
    groupOf(labels) !== groupOf(rows[index - 1]?.[0]) &&
      h(
        "tr.group",
        null,
        h("th", { colspan: width + 1, title: row_names.slice(0, -1).join(" · ") }, groupOf(labels)),
      ),
    h(
      "tr",
      null,
      h("th", { scope: "row" }, labels.at(-1)),
      isLoose(cells)
        ? h("td", { colspan: width }, cells.flat().map(formView))
        : cells.map((forms, at) => kept[at] && h("td", null, forms.map(formView))),
    ),
  ];
  const heads = [row_names.at(-1), ...columns.filter((_, at) => kept[at])];
  return h(
    "table.paradigm",
    null,
    h("caption", null, posView(pos), featuresView({ pos: "", tag: shared.join("+") })),
    heads.some(Boolean) &&
      h(
        "thead",
        null,
        h(
          "tr",
          null,
          heads.map((name) => h("th", null, name)),
        ),
      ),
    h("tbody", null, rows.map(rowView)),
  );
}

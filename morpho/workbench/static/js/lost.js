// The corrections that another program's save took out of the corpus, and what to do with them.

import { get, post } from "./api.js";
import { baseName, byId, counted, fill, h, number, toast } from "./dom.js";
import { address } from "./routes.js";

const MOST_ROWS = 500;

let shown = null;
// The ticks that the reviewer has changed, which outlive a redrawing.
const ticks = new Map();

// `done` is called after each decision, with the corpus as it was and as it is now.
export async function showLost(corpus, done) {
  const state = corpus?.lost ? `${corpus.revision} ${corpus.lost}` : "";
  if (state === shown) return;
  shown = state;
  try {
    const { lost } = state ? await get("lost") : { lost: [] };
    if (state !== shown) return;
    fill(byId("lost"), lost.length > 0 && listView(lost, corpus, done)).hidden = !lost.length;
  } catch {
    shown = null;
  }
}

function listView(lost, corpus, done) {
  const isTicked = (each) => Boolean(each.present) && (ticks.get(each.id) ?? each.reverted);
  const decide = (path, chosen) => async () => {
    restore.disabled = drop.disabled = true;
    try {
      done(corpus, await post(path, { ids: chosen().map((each) => each.id) }));
    } catch (error) {
      toast(error.message, true);
      shown = null;
    }
  };
  const restore = h("button.primary", {
    onclick: decide("lost/restore", () => lost.filter(isTicked)),
  });
  // Discarding cannot be undone, so it takes a second click, which a double click is not.
  const ask = () => {
    fill(drop, "Discard for good?").className = "blocked";
    drop.onclick = ({ detail }) => detail < 2 && decide("lost/drop", () => lost)();
  };
  const drop = Object.assign(h("button"), { onclick: ask });
  fill(drop, lost.length > 1 ? `Discard all ${number(lost.length)}` : "Discard it");
  const count = () => {
    const ticked = lost.filter(isTicked).length;
    fill(restore, ticked ? `Apply ${number(ticked)} again` : "Apply again").disabled = !ticked;
  };
  count();
  const tick = (each) =>
    h("input", {
      type: "checkbox",
      "aria-label": `Apply again to ${each.form}`,
      checked: isTicked(each) ? "" : null,
      onchange: ({ target }) => (ticks.set(each.id, target.checked), count()),
    });
  const hidden = lost.length - MOST_ROWS;
  return [
    h(
      "header",
      null,
      h(
        "h2.grow",
        { role: "alert" },
        `Another program saved ${baseName(corpus.file)} without ${number(lost.length)} of your corrections.`,
      ),
      restore,
      drop,
    ),
    h(
      "div.rows",
      null,
      lost.slice(0, MOST_ROWS).map((each) => rowView(each, each.present && tick(each))),
      hidden > 0 && h("p.quiet", null, `The buttons also cover ${counted(hidden, "more word")}.`),
    ),
  ];
}

function rowView({ sentence, word, form, mine, present, reverted }, tick) {
  const place = `sentence ${sentence}, word ${word}`;
  const href = address("review", { sentence, word });
  return h(
    "div.row",
    null,
    h("span", null, tick),
    h("span", null, form && h("b", null, `${form} `), h("a", { href }, place)),
    readingView("Yours", mine),
    present
      ? readingView(reverted ? "In the file" : "Edited in the file", present)
      : h("span.quiet", null, "That sentence was removed or rewritten. Check it by hand."),
  );
}

function readingView(label, { lemma, upos, xpos, feats, misc }) {
  const cells = [lemma, upos, xpos, feats].filter((cell) => cell !== "_");
  if (/(^|\|)Undecided=/.test(misc)) cells.push("(undecided)");
  const text = cells.join(" ").replaceAll("|", " ") || "no reading";
  return h("span", null, h("span.quiet", null, `${label}: `), text);
}

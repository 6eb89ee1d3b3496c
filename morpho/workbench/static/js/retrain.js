// Retraining the tagger, and its accuracy before and after.

import { load, post } from "./api.js";
import { byId, counted, fill, h, waiting } from "./dom.js";

const MEASURES = { pos: "Part of speech", features: "Features", lemma: "Lemma", tag: "Whole tag" };

let isRunning = false;

export async function retrain() {
  const dialog = byId("retraining");
  dialog.showModal();
  if (isRunning) return;
  isRunning = true;
  fill(byId("retrained"), waiting("Training. You can close this and go on reviewing."));
  fill(byId("retrain"), "Training…");
  await load(byId("retrained"), async () => reportView(await post("retrain")));
  isRunning = false;
  // A dialog that opened by itself would swallow a key that was meant for a word.
  fill(byId("retrain"), dialog.open ? "Retrain" : "Show the result");
  if (dialog.open) return;
  isRunning = true;
  dialog.addEventListener(
    "close",
    () => {
      isRunning = false;
      fill(byId("retrain"), "Retrain");
    },
    { once: true },
  );
}

function comparisonView({ before, after, gains, losses }) {
  const row = ([measure, name]) => {
    const gain = before ? after[measure] - before[measure] : 0;
    return h(
      "tr",
      null,
      h("th", null, name),
      h("td", null, before ? `${before[measure].toFixed(1)}%` : "no tagger"),
      h("td", null, `${after[measure].toFixed(1)}%`),
      h(
        "td",
        { is: { passed: gain > 0, blocked: gain < 0 } },
        gain !== 0 && `${gain > 0 ? "+" : "−"}${Math.abs(gain).toFixed(1)}`,
      ),
    );
  };
  const wordsView = (kind, { words, forms }, outcome) =>
    h(
      "p",
      null,
      h(`b.${kind}`, null, `${counted(words, "word")} ${outcome}`),
      words > 0 && `: ${forms.join(", ")}`,
    );
  const head = ["", "Before", "After", ""].map((name) => h("th", null, name));
  return [
    h(
      "table.accuracy",
      null,
      h("thead", null, h("tr", null, head)),
      h("tbody", null, Object.entries(MEASURES).map(row)),
    ),
    before && [wordsView("passed", gains, "gained"), wordsView("blocked", losses, "lost")],
  ];
}

function reportView(report) {
  const { aside, reviewed, corpora, self_tagged, continued, general, adopted, saved } = report;
  const learned = [
    counted(reviewed.sentences, "reviewed sentence"),
    corpora.sentences > 0 && `${counted(corpora.sentences, "sentence")} from --train`,
    self_tagged.sentences > 0 &&
      `${counted(self_tagged.sentences, "other")} as the first tagger tags them`,
  ];
  const verdict = !adopted
    ? "The new tagger is worse, so the present one stays. Review more, or name a treebank with --train."
    : saved
      ? `The new tagger is in use, and saved in ${saved}.`
      : "The new tagger is in use until the server stops. Start with -o OUT.morpho to keep it.";
  return [
    h(
      "p.quiet",
      null,
      continued ? "The tagger went on from what it knew, with " : "The tagger was trained anew on ",
      `${learned.filter(Boolean).join(" and ")}.`,
    ),
    h("h3", null, `On ${counted(aside.sentences, "reviewed sentence")} kept aside`),
    comparisonView(report),
    general
      ? [h("h3", null, "On everyday sentences that the model had learned"), comparisonView(general)]
      : h("p.quiet", null, "It may be worse on other kinds of text; morpho eval measures that."),
    report.notices.map((notice) => h("p.quiet", null, notice)),
    h("p", null, verdict),
  ];
}

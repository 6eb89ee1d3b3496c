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

function reportView({
  before,
  after,
  aside,
  reviewed,
  corpora,
  self_tagged,
  adopted,
  saved,
  notices,
}) {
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
      "table.accuracy",
      null,
      h(
        "thead",
        null,
        h(
          "tr",
          null,
          ["", "Before", "After", ""].map((name) => h("th", null, name)),
        ),
      ),
      h("tbody", null, Object.entries(MEASURES).map(row)),
    ),
    h(
      "p.quiet",
      null,
      `Measured on ${counted(aside.sentences, "reviewed sentence")} (${counted(aside.words, "word")}) kept aside. `,
      `Trained on ${learned.filter(Boolean).join(" and ")}.`,
    ),
    notices.map((notice) => h("p.quiet", null, notice)),
    h("p", null, verdict),
  ];
}

// Review: drawing a sentence, its words and their readings.

import { byId, fill, h, number } from "./dom.js";
import { foldView, isUnlikely, readingCells, readingClasses } from "./readings.js";

const DOUBTFUL = 0.7;
const CONTEXT_LETTERS = 70;

export function isShown(word, mode) {
  const likely = word.readings.filter((reading) => !isUnlikely(reading));
  return mode !== "ambiguous" || word.undecided || likely.length > 1;
}

// `on` has what to do on a click: select(word), choose(word, reading) and type(word).
export function render(sentence, mode, on) {
  const { corpus, reviewed } = sentence;
  byId("sentence-number").value = sentence.sentence;
  fill(byId("sentence-total"), number(corpus.sentences));
  const id = sentence.sent_id ?? sentence.sentence;
  fill(byId("sent-id"), String(id) !== String(sentence.sentence) && `ID ${id}`);
  fill(byId("tally"), `${number(corpus.reviewed)} reviewed`);
  Object.assign(byId("progress"), { max: corpus.sentences, value: corpus.reviewed });
  fill(byId("mark"), reviewed ? "✓ Reviewed" : "Mark reviewed", h("kbd", null, "R"));
  byId("mark").ariaPressed = reviewed;
  byId("undo").disabled = !corpus.edits;
  fill(byId("passage"), passageView(sentence, on));

  const within = new Map();
  for (const { form, words } of sentence.tokens) {
    if (words.length > 1) for (const word of words) within.set(word, form);
  }
  const isEmpty = !sentence.words.some((word) => isShown(word, mode));
  fill(
    byId("words"),
    sentence.words.map((word) => wordView(word, within.get(word.word), mode, on)),
    isEmpty && h("p.empty", null, "No word of this sentence is ambiguous."),
  );
}

function passageView({ previous, next, tokens, words, reviewed }, on) {
  const isDoubtful = ({ undecided, checked, certainty }) =>
    !reviewed && (undecided || (!checked && certainty < DOUBTFUL));
  const tokenView = ({ form, words: own, space_after }) => [
    h(
      "span.token",
      {
        "data-words": own.join(" "),
        is: { doubtful: own.some((word) => isDoubtful(words[word - 1])) },
        onclick: () => on.select(own[0]),
      },
      form,
    ),
    space_after && " ",
  ];
  const isLong = (text) => text.length > CONTEXT_LETTERS;
  const before =
    previous &&
    (isLong(previous) ? previous.slice(-CONTEXT_LETTERS).replace(/^\S*/, "…") : previous);
  const after = next && (isLong(next) ? next.slice(0, CONTEXT_LETTERS).replace(/\S*$/, "…") : next);
  return [
    before && h("span.context", null, `${before} `),
    tokens.map(tokenView),
    after && h("span.context", null, ` ${after}`),
  ];
}

function wordView(fields, within, mode, on) {
  const { word, form, readings, undecided, checked, lost } = fields;
  const present = readings.find((reading) => reading.chosen) ?? readings[0];
  const line = (reading, index) => {
    const sign = reading !== present ? null : undecided ? "proposed" : "chosen";
    const attributes = {
      is: readingClasses(reading, sign),
      "aria-pressed": sign === "chosen",
      tabindex: -1,
      onclick: () => on.choose(word, reading),
    };
    return (
      (mode !== "chosen" || sign) &&
      h(
        "button.reading",
        attributes,
        h("kbd", { is: { unused: index > 8 } }, (index + 1) % 10),
        readingCells(reading, sign),
      )
    );
  };
  return h(
    "div.word",
    { "data-words": word, is: { skipped: !isShown(fields, mode) } },
    h("div.number", { onclick: () => on.select(word) }, word),
    h(
      "div.form",
      { onclick: () => on.select(word) },
      form,
      checked && h("span.passed", { title: "Checked" }, " ✓"),
      within && h("small", null, `in ${within}`),
      undecided && h("small.undecided", null, "undecided"),
      lost && h("small.undecided", null, "correction lost"),
    ),
    h(
      "div.readings",
      null,
      readings.map(line),
      mode !== "chosen" && foldView(readings, () => on.select(word)),
      h(
        "button.reading.other",
        { onclick: () => on.type(word) },
        h("kbd", null, "T"),
        "Type another reading…",
      ),
    ),
  );
}

export function markCurrent(word) {
  for (const element of byId("review").querySelectorAll("[data-words]")) {
    const isCurrent = element.dataset.words.split(" ").includes(String(word));
    element.ariaCurrent = isCurrent ? "true" : null;
    if (!isCurrent) element.querySelector(".editor")?.remove();
  }
  for (const element of byId("review").querySelectorAll("[aria-current]")) {
    element.scrollIntoView({ block: "nearest" });
  }
}

// The fields for a typed reading. `submit` gets the reading, and a function to show a refusal.
export function editorView(word, initial, submit) {
  const close = () => {
    byId("words").querySelector(".editor")?.remove();
    byId("words").focus({ preventScroll: true });
  };
  const field = (name, value) =>
    h("input", {
      name,
      value,
      "aria-label": name,
      placeholder: name,
      required: "",
      spellcheck: false,
      autocapitalize: "off",
      autocomplete: "off",
    });
  const [lemma, tag] = [field("lemma", initial.lemma), field("tag", initial.tag)];
  const message = h("p.blocked", { role: "alert" });
  const send = (confirm) => submit({ lemma: lemma.value, tag: tag.value, confirm }, refuse);
  // A second Enter must not get a slip through, so keeping it has a button of its own.
  const keep = h("button", { type: "button", onclick: () => send(true) }, "Save as typed");
  const refuse = (error) => fill(message, error.message, error.question && [" ", keep]);
  const onsubmit = (event) => {
    event.preventDefault();
    // The server checks for slips only if it is asked to.
    send(false);
  };
  const form = h(
    "form.editor",
    { onsubmit, onkeydown: (event) => event.key === "Escape" && close() },
    lemma,
    tag,
    h("button.primary", null, "Save"),
    h("button", { type: "button", onclick: close }, "Cancel"),
    message,
  );
  close();
  byId("words").querySelector(`[data-words="${word}"] .readings`)?.append(form);
  form.scrollIntoView({ block: "nearest" });
  lemma.focus();
  lemma.select();
}

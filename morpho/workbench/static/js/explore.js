// Explore: the readings of what is typed, and the paradigm of a lemma.

import { get, load, post } from "./api.js";
import { byId, counted, h, modes } from "./dom.js";
import * as grammar from "./grammar.js";
import { paradigmView } from "./paradigm.js";
import { foldView, readingCells, readingClasses } from "./readings.js";
import { remember } from "./routes.js";

const TYPING_MS = 120;
const MOST_SENTENCES = 50;
const MOST_REMEMBERED = 2000;

const input = byId("text");
let status;
let mode = "tagger";
let lemma = "";
let timer;

export function show(values) {
  input.value = values.text ?? input.value;
  lemma = values.lemma ?? lemma;
  refresh();
  input.focus();
}

export function update(now, before) {
  status = now;
  byId("explore-modes").hidden = !(now.tagger && now.lexicon);
  if (now.grammar?.revision === before?.grammar?.revision) return;
  grammar.update(now.grammar);
  if (before) refresh();
}

function refresh() {
  const text = input.value.trim();
  input.style.height = "";
  input.style.height = `${input.scrollHeight + 2}px`;
  load(byId("analyses"), async () => (text ? analysesView(text) : welcome()));
  showLemma(lemma);
  if (status.grammar?.traceable) grammar.trace(text.split(/\s+/).pop());
}

function showLemma(chosen, form = "", pos = "") {
  lemma = chosen;
  remember("explore", { text: input.value.length < MOST_REMEMBERED && input.value, lemma });
  byId("paradigm").hidden = !lemma;
  if (!lemma) return;
  const close = () => showLemma("");
  return load(byId("paradigm"), async () =>
    paradigmView(await get("paradigm", { lemma }), form, pos, close),
  );
}

async function analysesView(text) {
  const choose = Boolean(status.tagger) && mode === "tagger";
  // The lexicon may have an entry with spaces or signs in it, which the tokeniser would split.
  const whole = !choose && text.length < 100 && (await get("analyse", { word: text, guess: "0" }));
  const { sentences } = whole?.readings?.length
    ? { sentences: [{ tokens: [{ ...whole, rejected: [] }] }] }
    : await post("tag", { text, choose });
  const more = sentences.length - MOST_SENTENCES;
  return [
    await suggestionsView(text),
    sentences.slice(0, MOST_SENTENCES).map(({ tokens }) =>
      h(
        "section.card",
        null,
        tokens.map((token) => tokenView(token, choose)),
      ),
    ),
    more > 0 &&
      h("p.empty", null, `${counted(more, "more sentence")}: use morpho tag for long texts.`),
  ];
}

// Only a single word gets suggestions, and a known word is its own first one.
async function suggestionsView(text) {
  if (!/^[\p{L}\p{M}'’-]{2,64}$/u.test(text)) return null;
  const { suggestions } = await get("suggest", { word: text });
  if (!suggestions.length || suggestions[0] === text) return null;
  const link = (word) => h("button.link", { onclick: () => show({ text: word }) }, word);
  const links = suggestions.flatMap((word, at) => (at ? [", ", link(word)] : [link(word)]));
  return h("p.suggestions", null, "Did you mean ", links, "?");
}

function tokenView(token, choose, within = null) {
  const { form, readings, rejected, words } = token;
  const line = (reading, sign) =>
    h(
      "div.reading",
      { is: readingClasses(reading, sign) },
      readingCells(reading, sign, (word) => lemmaButton(word.lemma, word.form ?? form, word.pos)),
    );
  const sign = !choose ? null : readings.length === 1 ? "chosen" : "proposed";
  const lines = [
    ...(words ? [] : readings.map((reading) => line(reading, sign))),
    ...rejected.map((reading) => line(reading, null)),
  ];
  const fold = foldView(rejected, () => own.classList.add("unfolded"));
  const name = status.grammar?.traceable
    ? h("button.link", { onclick: () => grammar.trace(form), title: "Trace this word" }, form)
    : form;
  const own = h(
    "div.word",
    null,
    h("div.form", null, name, within && h("small", null, `in ${within}`)),
    h(
      "div.readings",
      null,
      lines.length ? [lines, fold] : h("div.reading.quiet", null, "No reading"),
    ),
  );
  return words
    ? [words.map((word) => tokenView(word, choose, form)), lines.length > 0 && own]
    : own;
}

function lemmaButton(text, form, pos) {
  const onclick = async () => {
    await showLemma(text, form, pos);
    if (matchMedia("(max-width: 900px)").matches) byId("paradigm").scrollIntoView();
  };
  return h("button.link.lemma", { onclick, title: "Show the paradigm" }, text);
}

function welcome() {
  const example = (text) => h("button", { onclick: () => show({ text }) }, text);
  const hint =
    status.lexicon || status.tagger
      ? "Every reading appears as you type. Click a lemma for its paradigm."
      : "There is no lexicon to look words up in.";
  const examples = status.examples;
  return h(
    "div.card.empty",
    null,
    h("p", null, hint),
    h("p.examples", null, examples.map(example)),
  );
}

input.addEventListener("input", () => {
  clearTimeout(timer);
  timer = setTimeout(refresh, TYPING_MS);
});
input.addEventListener("keydown", (event) => {
  if (event.key === "Enter" && !event.shiftKey && !event.isComposing) event.preventDefault();
});
modes(byId("explore-modes"), (pressed) => {
  mode = pressed;
  refresh();
});

// Review: what the keys and buttons do. Nothing is shown as done until the server has answered.

import { get, post } from "./api.js";
import { byId, fill, h, modes, toast } from "./dom.js";
import { retrain } from "./retrain.js";
import { remember } from "./routes.js";
import { editorView, isShown, markCurrent, render } from "./sentence.js";

const MODES = ["all", "ambiguous", "chosen"];
const KEYS = {
  ArrowUp: "up",
  k: "up",
  ArrowDown: "down",
  j: "down",
  ArrowLeft: "previous",
  h: "previous",
  ArrowRight: "next",
  l: "next",
  Enter: "confirm",
  " ": "cycle",
  t: "type",
  r: "mark",
  n: "undecided",
  c: "uncertain",
  v: "mode",
  u: "undo",
  "?": "help",
};
const RESTING_MS = 300;

let sentence = null;
let word = 1;
let mode = "all";
let start;
// Where the last jump to an uncertain word led, so that the next can go on from there.
let doubt = null;
let queue = Promise.resolve();
let placeTimer;

// Actions run one after another, so that quick typing cannot overtake a correction.
function enqueue(action) {
  queue = queue.then(action).catch((error) => toast(error.message, true));
}

export function show(values) {
  const place = values.sentence ? values : start;
  enqueue(() =>
    open(Number(place.sentence), Number(place.word ?? 1)).catch((error) => {
      toast(error.message, true);
      return open(1);
    }),
  );
  byId("words").focus({ preventScroll: true });
}

export function update({ corpus, retrained }, before) {
  start = corpus?.place;
  if (!sentence) return;
  enqueue(() => {
    const isStale = corpus.revision !== sentence.corpus.revision || retrained !== before.retrained;
    const isTyping = byId("words").querySelector(".editor");
    return isStale && !isTyping && open(Math.min(sentence.sentence, corpus.sentences), word);
  });
}

async function open(number, at = null) {
  const found = await get(`sentences/${number}`);
  if (number !== sentence?.sentence) byId("words").scrollTop = 0;
  display(found, at ?? found.words.find((each) => isShown(each, mode))?.word ?? 1);
}

function display(found, at) {
  sentence = found;
  render(sentence, mode, {
    select: (at) => enqueue(() => select(at)),
    choose: (at, reading) => enqueue(() => sentence.key === found.key && choose(at, reading)),
    type: (at) => enqueue(() => (select(at), actions.type())),
  });
  select(at);
}

function select(at) {
  word = Math.min(Math.max(at || 1, 1), sentence.words.length);
  markCurrent(word);
  const place = { sentence: sentence.sentence, word };
  remember("review", place);
  clearTimeout(placeTimer);
  // A failure here costs only the place, and the next correction will report its cause.
  placeTimer = setTimeout(() => post("place", place).catch(() => {}), RESTING_MS);
}

async function write(path, body) {
  const saved = byId("saved");
  fill(saved, "…", h("span", null, " Saving")).className = "quiet";
  try {
    const answer = await post(path, body);
    fill(saved, "✓", h("span", null, " Saved")).className = "passed";
    return answer;
  } catch (error) {
    fill(saved, "✗", h("span", null, " Not saved")).className = "blocked";
    throw error;
  }
}

async function choose(at, { lemma, tag, confirm }) {
  const path = `sentences/${sentence.sentence}/words/${at}`;
  display(await write(path, { lemma, tag, confirm, key: sentence.key }), at);
}

async function step(by) {
  const ahead = sentence.words.filter((each) => isShown(each, mode) && (each.word - word) * by > 0);
  if (ahead.length) select(ahead.at(by > 0 ? 0 : -1).word);
}

async function turn(by) {
  const number = sentence.sentence + by;
  if (number >= 1 && number <= sentence.corpus.sentences) await open(number);
  else toast(by > 0 ? "This is the last sentence" : "This is the first sentence");
}

async function jump(kind, from) {
  const { next } = await get("next", { kind, ...from });
  if (next) await open(next.sentence, next.word);
  else toast(`No ${kind} word is left`);
  return next;
}

function presentReading() {
  const { readings } = sentence.words[word - 1];
  return readings.find((reading) => reading.chosen) ?? readings[0];
}

const actions = {
  up: () => step(-1),
  down: () => step(1),
  previous: () => turn(-1),
  next: () => turn(1),
  mode: () => pressMode(MODES[(MODES.indexOf(mode) + 1) % MODES.length]),
  help: () => byId("keys").showModal(),
  retrain: () => void retrain(),
  undecided: () => jump("undecided", { sentence: sentence.sentence, word }),
  async uncertain() {
    const here = { sentence: sentence.sentence };
    doubt = await jump("uncertain", doubt?.sentence === here.sentence ? doubt : here);
  },
  async confirm() {
    if (!presentReading()) return actions.type();
    await choose(word, presentReading());
    await step(1);
  },
  async cycle() {
    const { readings } = sentence.words[word - 1];
    if (readings.length < 2) return;
    await choose(word, readings[(readings.indexOf(presentReading()) + 1) % readings.length]);
  },
  async mark() {
    const body = { reviewed: !sentence.reviewed, key: sentence.key };
    display(await write(`sentences/${sentence.sentence}/reviewed`, body), word);
    if (sentence.reviewed) await turn(1);
  },
  async undo() {
    const found = await write("undo");
    display(found, found.corpus.place.word);
  },
  type() {
    const at = word;
    const initial = presentReading() ?? { lemma: sentence.words[at - 1].form, tag: "" };
    editorView(at, initial, (reading, refuse) => enqueue(() => choose(at, reading).catch(refuse)));
  },
};

const pressMode = modes(byId("review-modes"), (pressed) => {
  mode = pressed;
  if (sentence) display(sentence, word);
});

// After a click, Enter is to confirm a word, not to press that button again.
byId("review").addEventListener("click", ({ target, detail }) => {
  const button = target.closest("button");
  if (detail && button && !button.form) byId("words").focus({ preventScroll: true });
  if (button?.dataset.action && sentence) enqueue(actions[button.dataset.action]);
});

byId("sentence-number").addEventListener("change", ({ target }) => {
  const wanted = parseInt(target.value.replace(/\D/g, "")) || sentence.sentence;
  enqueue(() => open(Math.min(wanted, sentence.corpus.sentences)));
  byId("words").focus({ preventScroll: true });
});

document.addEventListener("keydown", (event) => {
  const { key, target } = event;
  if (byId("review").hidden || !sentence || event.altKey || target.closest("input, form, dialog"))
    return;
  if ((key === "Enter" || key === " ") && target.closest("button, a")) return;
  const held = event.ctrlKey || event.metaKey;
  const name = held ? key === "z" && "undo" : KEYS[key.length > 1 ? key : key.toLowerCase()];
  const digit = !held && /^[1-9]$/.test(key);
  if (!name && !digit) return;
  event.preventDefault();
  enqueue(
    actions[name] ??
      (() => {
        const reading = sentence.words[word - 1].readings[key - 1];
        return reading && choose(word, reading);
      }),
  );
});

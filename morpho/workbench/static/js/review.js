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
const CHANGED = "This sentence was changed in another tab or program.";

let sentence = null;
let word = 1;
let mode = "all";
let start;
// Where the last jump to an uncertain word led, so that the next can go on from there.
let doubt = null;
let queue = Promise.resolve();
let placeTimer;
// How often the sentence on the page has turned out to be out of date.
let surprises = 0;
// The edit that Undo is meant to take back. It moves only to edits that this tab knows of: those
// from before it was opened, its own, and those that it was told about.
let undoable = null;
let openedAt;
const known = new Set();

// Actions run one after another, so that quick typing cannot overtake a correction.
function enqueue(action) {
  queue = queue.then(action).catch((error) => error.stale || toast(error.message, true));
}

// For what the reviewer does: it is void if it was meant for a sentence that has changed since.
function act(action) {
  const seen = surprises;
  enqueue(() => seen === surprises && action());
}

function tell(text) {
  fill(byId("overtaken"), text).hidden = !text;
}

function surprise(found, at, text) {
  surprises += 1;
  if (found) display(found, at);
  tell(text);
}

function know(edit) {
  known.add((undoable = edit));
}

function undone(next) {
  if (next <= openedAt || known.has(next)) undoable = next;
}

// This tab has made edits outside this view, which took the corpus from `old` to `corpus`.
export function adopt(old, corpus) {
  if (!sentence || corpus.last_edit === old.last_edit) return;
  for (let edit = old.last_edit + 1; edit <= corpus.last_edit; edit++) know(edit);
  enqueue(() => open(sentence.sentence, word));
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
  enqueue(async () => {
    const isStale =
      corpus.revision !== sentence.corpus.revision ||
      corpus.lost !== sentence.corpus.lost ||
      retrained !== before.retrained;
    const isTyping = byId("words").querySelector(".editor");
    if (!isStale || isTyping) return;
    const found = await get(`sentences/${Math.min(sentence.sentence, corpus.sentences)}`);
    if (found.revision === sentence.revision) draw(found, word);
    else surprise(found, word, `${CHANGED} This is how it stands now.`);
  });
}

async function open(number, at = null) {
  const found = await get(`sentences/${number}`);
  if (number !== sentence?.sentence) byId("words").scrollTop = 0;
  display(found, at ?? found.words.find((each) => isShown(each, mode))?.word ?? 1);
}

function display(found, at) {
  tell("");
  draw(found, at);
}

function draw(found, at) {
  sentence = found;
  undoable ??= openedAt = found.corpus.last_edit;
  render(sentence, mode, {
    select: (at) => enqueue(() => select(at)),
    choose: (at, reading) => act(() => sentence.key === found.key && choose(at, reading)),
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

// Change the sentence on the page, provided that it is still as the page shows it.
async function change(path, body, at) {
  const { key, revision, corpus } = sentence;
  try {
    display(await write(`sentences/${sentence.sentence}/${path}`, { ...body, key, revision }), at);
    if (sentence.corpus.last_edit !== corpus.last_edit) know(sentence.corpus.last_edit);
  } catch (error) {
    const text = `Not saved. ${CHANGED} This is how it stands now; repeat your change if you still want it.`;
    if (error.stale) surprise(error.current, at, text);
    throw error;
  }
}

const choose = (at, { lemma, tag, confirm }) => change(`words/${at}`, { lemma, tag, confirm }, at);

function edit(at, initial) {
  const { key } = sentence;
  editorView(at, initial, (reading, refuse) =>
    act(() =>
      choose(at, reading).catch((error) => {
        if (!error.stale) refuse(error);
        else if (sentence.key === key) edit(at, reading);
      }),
    ),
  );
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
    await change("reviewed", { reviewed: !sentence.reviewed }, word);
    if (sentence.reviewed) await turn(1);
  },
  async undo() {
    try {
      const found = await write("undo", { last_edit: undoable });
      display(found, found.corpus.place.word);
      undone(found.corpus.last_edit);
    } catch (error) {
      if (error.stale) {
        know(error.last_edit);
        const text = `Nothing was undone. The last edit was made in another tab or program, in ${error.current ? "this sentence" : "a sentence that is gone"}. Undo again to take it back.`;
        surprise(error.current, error.word, text);
      } else undone((await get("status")).corpus.last_edit);
      throw error;
    }
  },
  type() {
    edit(word, presentReading() ?? { lemma: sentence.words[word - 1].form, tag: "" });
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
  if (button?.dataset.action && sentence) act(actions[button.dataset.action]);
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
  act(
    actions[name] ??
      (() => {
        const reading = sentence.words[word - 1].readings[key - 1];
        return reading && choose(word, reading);
      }),
  );
});

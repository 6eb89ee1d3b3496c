// One reading on one line, as Explore and Review both show it.

import { h, meter } from "./dom.js";

const NEGLIGIBLE = 0.005;
const SOURCES = {
  guess: ["guess", "Guessed from the shape of the word"],
  user: ["user list", "From a user list"],
  file: ["not offered", "In the file, but not among the model’s readings"],
};

export const posView = (pos) => h("span.pos", { "data-pos": pos }, pos);

export function featuresView({ tag, pos }) {
  const rest = tag.startsWith(pos) ? tag.slice(pos.length) : tag;
  return rest
    .split("+")
    .filter(Boolean)
    .map((feature) => {
      const [, name, value] = feature.match(/^(.*=)?(.*)$/s);
      return [" ", h("span.feature", null, name && h("span.name", null, name), value)];
    });
}

// A tagger also weighs guesses and the slips of its corpus. Those with no chance are folded away.
export const isUnlikely = ({ source, score, chosen }) =>
  ["guess", "corpus"].includes(source) && !chosen && (score ?? 1) < NEGLIGIBLE;

export function foldView(readings, onclick) {
  const count = readings.filter(isUnlikely).length;
  return count > 1 && h("button.link.fold", { onclick }, `+ ${count} unlikely readings`);
}

// `sign` is "chosen", "proposed" or null.
export function readingClasses(reading, sign) {
  return {
    chosen: sign === "chosen",
    proposed: sign === "proposed",
    guessed: reading.source === "guess",
    unlikely: !sign && isUnlikely(reading),
  };
}

export function readingCells(
  reading,
  sign,
  lemmaView = ({ lemma }) => h("span.lemma", null, lemma),
) {
  const source = SOURCES[reading.source];
  const badge = source && h(`span.badge.${reading.source}`, { title: source[1] }, source[0]);
  const partView = (word, index) =>
    h(
      "span.part",
      null,
      h("span.head", null, index > 0 && "+ ", lemmaView(word)),
      " ",
      posView(word.pos),
      h("span.features", null, featuresView(word), " ", !index && badge),
    );
  const score = reading.score ?? null;
  const percent = score < NEGLIGIBLE ? "<1%" : `${Math.round(100 * score)}%`;
  return [
    h(
      "span.sign",
      { role: sign && "img", "aria-label": sign },
      { chosen: "★", proposed: "☆" }[sign],
    ),
    h("span.score", null, score !== null && [meter(score), h("span", null, percent)]),
    h("span.analysis", null, (reading.words ?? [reading]).map(partView)),
  ];
}

// One reading on one line, as Explore and Review both show it.

import { h, meter } from "./dom.js";

const SOURCES = {
  guess: ["guess", "Guessed from the shape of the word"],
  user: ["user list", "From a user list"],
  file: ["not offered", "In the file, but not among the model’s readings"],
};

export function tagView({ tag, pos }) {
  const rest = tag.startsWith(pos) ? tag.slice(pos.length) : tag;
  const features = rest.split("+").filter(Boolean).map((feature) => {
    const [, name, value] = feature.match(/^(.*=)?(.*)$/s);
    return [" ", h("span.feature", null, name && h("span.name", null, name), value)];
  });
  return [h("span.pos", { "data-pos": pos }, pos), features];
}

// `sign` is "chosen", "proposed" or null. `lemmaView` makes the node for a lemma.
export function readingCells(reading, sign, lemmaView = (lemma) => h("span.lemma", null, lemma)) {
  const source = SOURCES[reading.source];
  const parts = (reading.words ?? [reading]).map((word, index) => [
    index > 0 && h("span.plus", null, " + "),
    lemmaView(word.lemma),
    " ",
    tagView(word),
  ]);
  const score = reading.score ?? null;
  return [
    h("span.sign", { role: sign && "img", "aria-label": sign }, { chosen: "★", proposed: "☆" }[sign]),
    h(
      "span.analysis",
      null,
      parts,
      source && [" ", h(`span.badge.${reading.source}`, { title: source[1] }, source[0])],
    ),
    score !== null && h("span.score", null, meter(score), h("span", null, percent(score))),
  ];
}

function percent(score) {
  return score < 0.005 ? "<1%" : `${Math.round(100 * score)}%`;
}

// The hierarchy of an induced tagset, as a tree that unfolds.

import { h, number } from "./dom.js";
import { posView } from "./readings.js";
import { address } from "./routes.js";

const WORDS_SHOWN = 10;

export function tagsetView({ classes }, isSearchable) {
  return classes.map((root) => classView(root, isSearchable, root.children.length > 0));
}

function classView(
  { name, tokens, gold, core, words, prototypes, children },
  isSearchable,
  isOpen,
) {
  const shares = Object.entries(gold).map(([pos, count]) => [
    pos,
    Math.round((100 * count) / tokens),
  ]);
  const shareView = ([pos, percent]) => [
    h("span.portion", null, posView(pos), ` ${percent}%`),
    " ",
  ];
  const fact = (label, ...content) => h("p", null, h("span.quiet", null, `${label} `), content);
  const link = {
    href: address("search", { query: `[class=="${name}"]` }),
    onclick: () => scrollTo(0, 0),
  };
  return h(
    "details.class",
    { open: isOpen ? "" : null },
    h(
      "summary",
      null,
      h("b", null, name),
      h("span.quiet.count", null, number(tokens)),
      h("span.share", null, shares.slice(0, 1).map(shareView)),
      h("span.members", null, words.slice(0, WORDS_SHOWN).join(" · ")),
    ),
    h(
      "div.facts",
      null,
      prototypes.length > 0 && fact("Prototypes", prototypes.join(", ")),
      core.length > 0 &&
        fact(
          "Syntactic core",
          core.map((type) => [h("code", null, type), " "]),
        ),
      shares.length > 1 &&
        fact("In the treebank", shares.filter(([, percent]) => percent).map(shareView)),
      isSearchable && h("p", null, h("a", link, `Search for ${name}`)),
    ),
    children.map((child) => classView(child, isSearchable, false)),
  );
}

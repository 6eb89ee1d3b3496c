// Switching between the views, and watching the server's status.

import { get, post } from "./api.js";
import { baseName, byId, fill, h, toast } from "./dom.js";
import * as explore from "./explore.js";
import { showLost } from "./lost.js";
import * as review from "./review.js";
import { current } from "./routes.js";
import * as search from "./search.js";

const VIEWS = { explore, review, search };
const POLL_MS = 1000;
const SLOW_MS = 700;

let status = null;
let shownBanners = "";

function route() {
  let { view, values } = current();
  if (!Object.hasOwn(VIEWS, view)) {
    view = status.corpus ? "review" : "explore";
    history.replaceState(null, "", `#${view}`);
  }
  const usable = view === "explore" || status.corpus || (view === "search" && status.tagset);
  for (const main of document.querySelectorAll("main")) {
    main.hidden = main.id !== (usable ? view : "no-corpus");
  }
  for (const tab of document.querySelectorAll("nav a")) {
    tab.ariaCurrent = tab.dataset.view === view ? "page" : null;
  }
  if (usable) VIEWS[view].show(values);
}

// Each banner is [kind, text], and the kind "reload" has a button.
function showBanners(banners) {
  if (JSON.stringify(banners) === shownBanners) return;
  shownBanners = JSON.stringify(banners);
  const reload = () => post("reload").then(refresh, (error) => toast(error.message, true));
  fill(
    byId("banners"),
    banners.map(([kind, text]) =>
      h(
        `p.banner.${kind}`,
        null,
        text,
        kind === "reload" && h("button", { onclick: reload }, "Reload"),
      ),
    ),
  );
}

function bannersOf({ corpus, grammar }) {
  const banners = corpus?.failure ? [["error", corpus.failure]] : [];
  const name = baseName(corpus?.file ?? "");
  if (corpus?.changed) {
    banners.push(["reload", `Another program has changed ${name}. It will not be overwritten.`]);
  }
  if (corpus?.read_only)
    banners.push(["note", `${name} is open for reading: ${corpus.read_only}.`]);
  if (grammar?.error) banners.push(["error", grammar.error.error.split("\n")[0]]);
  return banners;
}

function showAbout({ model, grammar, corpus, tagger, retrained }) {
  const sources = grammar && (grammar.files.length > 3 ? ["grammar"] : grammar.files);
  const names = [corpus?.file, model, ...(sources ?? [])].filter(Boolean).map(baseName);
  fill(
    byId("about"),
    [...names, tagger ? tagger + (retrained ? ", retrained" : "") : "no tagger"].join(" · "),
  );
  document.title = `${names[0] ?? "workbench"} – morpho`;
}

async function refresh() {
  const compiling = () => showBanners([["note", "Compiling the grammar…"]]);
  const slow = (!status || status.grammar) && setTimeout(compiling, SLOW_MS);
  const before = status;
  try {
    status = await get("status");
  } catch (error) {
    return showBanners([["error", error.message]]);
  } finally {
    clearTimeout(slow);
  }
  showBanners(bannersOf(status));
  showLost(status.corpus, (old, corpus) => (review.adopt(old, corpus), refresh()));
  if (JSON.stringify(status) === JSON.stringify(before)) return;
  showAbout(status);
  document.body.classList.toggle("no-model", !status.lexicon && !status.tagger);
  for (const view of Object.values(VIEWS)) view.update(status, before);
  if (!before) {
    addEventListener("hashchange", route);
    route();
  }
}

async function poll() {
  if (!document.hidden || !status) await refresh();
  setTimeout(poll, POLL_MS);
}

poll();

// An automaton that opens at its start state, at a size that can be read. It can be zoomed and
// dragged, and a list beside it has the arcs of one state, which a crowded drawing would hide.

import { fill, h } from "./dom.js";

const READABLE = 0.7;
const STEP = 1.4;
const LARGEST = 4;

// From Graphviz's SVG: the place of each state, as shares of the width and height, and the arcs.
function automatonOf(svg) {
  const root = new DOMParser().parseFromString(svg, "image/svg+xml").documentElement;
  const { width, height } = root.viewBox.baseVal;
  const name = (element) => element.querySelector("title").textContent;
  const places = new Map();
  for (const node of root.querySelectorAll(".node")) {
    const { cx, cy } = node.querySelector("ellipse");
    places.set(name(node), [cx.baseVal.value / width, 1 + cy.baseVal.value / height]);
  }
  const arcs = [...root.querySelectorAll(".edge")].map((edge) => [
    ...name(edge).split("->"),
    [...edge.querySelectorAll("text")].map((text) => text.textContent).join(" "),
  ]);
  return { places, arcs };
}

export function drawingView(svg, alt) {
  // As an image, a drawing can run no script, whatever its labels say.
  const src = `data:image/svg+xml,${encodeURIComponent(svg)}`;
  const image = h("img", { src, alt, draggable: "false" });
  const pane = h("div.pane", { tabindex: 0 }, image);
  const list = h("div.arcs");
  const { places, arcs } = automatonOf(svg);
  let scale = 1;

  const fitting = () =>
    Math.min(1, pane.clientWidth / image.naturalWidth, (0.7 * innerHeight) / image.naturalHeight);
  // The point at the middle of the pane stays there.
  function zoom(wanted) {
    const x = (pane.scrollLeft + pane.clientWidth / 2) / pane.scrollWidth;
    const y = (pane.scrollTop + pane.clientHeight / 2) / pane.scrollHeight;
    scale = Math.min(Math.max(wanted, fitting()), LARGEST);
    image.style.width = `${scale * image.naturalWidth}px`;
    centre(x, y);
  }
  function centre(x, y) {
    pane.scrollLeft = x * pane.scrollWidth - pane.clientWidth / 2;
    pane.scrollTop = y * pane.scrollHeight - pane.clientHeight / 2;
  }
  function visit(state) {
    const link = (target) => h("button.link", { onclick: () => visit(target) }, `→ ${target}`);
    const own = arcs.filter(([source]) => source === state);
    const rows = own.map(([, target, label]) => h("p", null, link(target), h("code", null, label)));
    fill(list, h("h3", null, `State ${state}`), rows);
    centre(...places.get(state));
  }

  image.onload = () => {
    zoom(READABLE);
    visit(arcs.find(([source]) => source === "start")[1]);
  };
  pane.onpointermove = ({ buttons, pointerType, movementX, movementY }) => {
    if (buttons === 1 && pointerType === "mouse") pane.scrollBy(-movementX, -movementY);
  };
  pane.onwheel = (event) => {
    if (!event.ctrlKey) return;
    event.preventDefault();
    zoom(scale * STEP ** (-event.deltaY / 100));
  };
  const button = (text, label, to) =>
    h("button", { "aria-label": label, title: label, onclick: () => zoom(to()) }, text);
  return [
    h(
      "div.zoom",
      null,
      button("−", "Zoom out", () => scale / STEP),
      button("+", "Zoom in", () => scale * STEP),
      button("Fit", "Show the whole drawing", fitting),
    ),
    h("div.automaton", null, pane, list),
  ];
}

// Building the page. Strings only ever become text nodes, so no word can be markup.

export const byId = (id) => document.getElementById(id);

// h("a.lemma", {href, onclick}, "text", child, [more]); null and false are left out.
export function h(selector, attributes, ...children) {
  const [tag, ...classes] = selector.split(".");
  const element = document.createElement(tag);
  element.classList.add(...classes);
  for (const [name, value] of Object.entries(attributes ?? {})) {
    if (name.startsWith("on")) element.addEventListener(name.slice(2), value);
    else if (name === "is") for (const key in value) element.classList.toggle(key, !!value[key]);
    else if (value !== null && value !== undefined) element.setAttribute(name, value);
  }
  return fill(element, ...children);
}

export function fill(element, ...children) {
  const fragment = new DocumentFragment();
  for (const child of children.flat(Infinity)) if (child || child === 0) fragment.append(child);
  element.replaceChildren(fragment);
  return element;
}

export function fillOptions(select, names, chosen = select.value) {
  fill(
    select,
    names.map((name) => h("option", { value: name }, name)),
  );
  if (names.includes(chosen)) select.value = chosen;
}

export function meter(share) {
  const bar = h("span");
  bar.style.width = `${100 * share}%`;
  return h("span.meter", null, bar);
}

// A group of buttons of which one is pressed. Returns the function that presses one.
export function modes(group, onChange) {
  const press = (mode) => {
    for (const button of group.children) button.ariaPressed = button.dataset.mode === mode;
    onChange(mode);
  };
  for (const button of group.children) button.onclick = () => press(button.dataset.mode);
  return press;
}

export const number = (value) => value.toLocaleString("en");
export const counted = (value, noun) => `${number(value)} ${noun}${value === 1 ? "" : "s"}`;
export const baseName = (path) => path.split(/[\\/]/).pop();
export const failure = (error) => h("pre.problem", null, error.message);
export const waiting = (text) => h("p.empty.waiting", null, text);

let toastTimer;

export function toast(text, isError = false) {
  const element = fill(byId("toast"), text);
  element.hidden = false;
  element.classList.toggle("error", isError);
  clearTimeout(toastTimer);
  toastTimer = setTimeout(() => (element.hidden = true), isError ? 7000 : 2500);
}

// The address holds each view's state, so that reloading, going back and links work.

import { queryString } from "./api.js";

export const address = (view, values = {}) => `#${view}${queryString(values)}`;

export function current() {
  const [, view, query] = location.hash.match(/^#?([^?]*)\??(.*)/);
  return { view, values: Object.fromEntries(new URLSearchParams(query)) };
}

// Record a view's state without a step in the history. Its tab leads back to it.
export function remember(view, values) {
  document.querySelector(`nav [data-view=${view}]`).href = address(view, values);
  if (current().view === view) history.replaceState(null, "", address(view, values));
}

// The JSON API. A refusal is thrown as an Error with the server's message.

import { failure, fill } from "./dom.js";

async function call(path, options) {
  let response;
  try {
    response = await fetch(`api/${path}`, options);
  } catch {
    throw new Error("The server does not answer.");
  }
  const isJson = response.headers.get("Content-Type")?.includes("json");
  const body = isJson ? await response.json() : { error: await response.text() };
  if (!response.ok) throw Object.assign(new Error(body.error), body);
  return body;
}

export function queryString(values) {
  const given = Object.entries(values).filter(([, value]) => value || value === 0);
  return given.length ? `?${new URLSearchParams(given)}` : "";
}

export const get = (path, values = {}) => call(path + queryString(values));

export const post = (path, body = {}) =>
  call(path, {
    method: "POST",
    headers: { "Content-Type": "application/json" },
    body: JSON.stringify(body),
  });

const latest = new WeakMap();

// Fill `element` with what `make` resolves to, or its error, unless a later call has overtaken it.
export async function load(element, make) {
  latest.set(element, make);
  element.ariaBusy = true;
  const content = await make().catch(failure);
  if (latest.get(element) !== make) return;
  element.ariaBusy = false;
  fill(element, content);
}

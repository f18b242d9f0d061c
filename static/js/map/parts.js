// The map's parts of the page.

export const root = document.querySelector("#map");

export const part = (name) => root.querySelector(`[data-${name}]`);

// Strings among the children stay text.
export function made(tag, properties = {}, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
}

// Each channel has a line of its own over the map.
export function say(channel, text) {
  const line = root.querySelector(`[data-news="${channel}"]`);
  if (line.textContent !== text) line.textContent = text;
}

export function offer(select, options, chosen) {
  select.replaceChildren(...options.map(([value, label]) => made("option", { value }, label)));
  select.value = chosen;
}

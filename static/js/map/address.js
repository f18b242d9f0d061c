// The map's view lives after the # of the address, and never makes a step of Back.

export function readAddress() {
  const fields = new URLSearchParams(location.hash === "#draw" ? "map=draw" : location.hash.slice(1));
  if (!fields.has("map")) return null;
  const numbers = (name, count) => {
    const found = fields.get(name)?.split(",").map(Number);
    return found?.length === count && found.every(Number.isFinite) ? found : null;
  };
  const [mode, tool] = fields.get("map").split("/");
  return { mode, tool, view: numbers("view", 3), place: numbers("place", 2), figure: numbers("figure", 3) };
}

export function writeHash(hash) {
  if (hash !== location.hash) history.replaceState(history.state, "", location.pathname + location.search + hash);
}

export const hashFor = ({ mode, tool, view, place }) => `#map=${mode}/${tool}&view=${view}${place ? `&place=${place}` : ""}`;

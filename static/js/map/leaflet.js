// Leaflet's own build is a classic script, which leaves itself in `window.L`.
import "../../vendor/leaflet-1.9.4/leaflet.js";

export const { L } = window;

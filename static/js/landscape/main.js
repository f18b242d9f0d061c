import "./copying.js";
import "./exploring.js";
import "./fitting.js";
import "./map.js";
import "./retrying.js";
import "./zoom.js";
import "./sandbox.js";

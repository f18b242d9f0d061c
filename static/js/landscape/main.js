import "./copying.js";
import "./exploring.js";
import "./fitting.js";
import "./zoom.js";
import "./sandbox.js";

import "./copying.js";
import "./exploring.js";
import "./zoom.js";
import "./sandbox.js";

import "./closing.js";
import "./departing.js";
import "./sheet.js";
import "./unit-box.js";

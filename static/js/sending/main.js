import "./closing.js";
import "./sheet.js";
import "./unit-box.js";

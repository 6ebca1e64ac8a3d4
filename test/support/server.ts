// Small modules and configurations, for the tests of a server's book.
import path from "node:path";
import { folderWith } from "./files.js";

export function directive(name, { text = "", contexts = ["server config"], ...fields } = {}) {
  const stated = Object.entries(fields).map(([field, value]) => `<${field}>${value}</${field}>`);
  const list = contexts.map((context) => `<context>${context}</context>`).join("");
  return `<directivesynopsis><name>${name}</name>${stated.join("")}<contextlist>${list}</contextlist>
    <usage><p>${text}</p></usage></directivesynopsis>`;
}

export function module(name, ...directives) {
  const identifier = `<identifier>${name.replace("mod_", "")}_module</identifier>`;
  return `<modulesynopsis><name>${name}</name><status>Base</status>${identifier}${directives.join("")}</modulesynopsis>`;
}

/** Gives the path of the main file. */
export function configWith(text, others = {}) {
  return path.join(folderWith({ "httpd.conf": text, ...others }), "httpd.conf");
}

import { remember } from "../../base/collections.js";
import { LIMITS } from "../../base/limits.js";
import type { Sandbox } from "../source/sandbox.js";

const SYNOPSIS = /<directivesynopsis([^>]*)>\s*(?:<!--[^]*?-->\s*)?<name>\s*([\w-]+)/g;

/**
 * The modules that document each directive, by its name in lower case. It only skims the English
 * XML, so that checking one file need not read the whole manual.
 */
export function directiveOwners(files: Sandbox): Map<string, string[]> {
  return files.once("directive owners", () => {
    const owners = new Map<string, string[]>();
    for (const file of files.list().filter((name) => /^mod\/[^/]+\.xml$/.test(name))) {
      let text: string;
      try {
        text = files.read(file, LIMITS.xmlBytes).toString("latin1").replaceAll("\0", "");
      } catch {
        continue; // Checking that file says what is wrong with it.
      }
      for (const [, attributes, name] of text.matchAll(SYNOPSIS)) {
        if (/\blocation\s*=/.test(attributes!)) continue;
        remember(owners, name!.toLowerCase(), (): string[] => []).push(file.replace(/\.xml$/, ""));
      }
    }
    return owners;
  });
}

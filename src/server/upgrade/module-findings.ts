// Finds the modules of a server that are gone or renamed, or that must be built anew.
import { groupBy } from "../../base/collections.js";
import { moduleKey } from "../../read/config/module-names.js";
import type { Finding } from "../finding.js";
import { identifierOf, isUndescribed, moduleName } from "../loaded-modules.js";
import { findingOn, type Upgrade } from "./upgrade.js";

export function moduleFindings(upgrade: Upgrade): Finding[] {
  return [...goneModules(upgrade), ...thirdPartyModules(upgrade)];
}

function goneModules({ modules, configuration, today, traps }: Upgrade): Finding[] {
  const described = modules.filter(({ before }) => before !== undefined);
  return [...groupBy(described, ({ before }) => moduleName(before!))].flatMap(([name, loads]) => {
    const { now } = loads[0]!;
    if (now !== undefined && moduleName(now) === name) return [];
    const { advice } = traps.find((trap) => trap.module === name) ?? {};
    const effect = loads.some(({ isCertain }) => isCertain !== false) ? "stops" : "may-stop";
    if (now === undefined) {
      return findingOn(loads, { kind: "module-removed", name, effect, advice });
    }
    // An `<IfModule>` with the old name would be skipped silently, so its line is listed too.
    const tests = (configuration?.tested ?? []).filter((test) =>
      loads.some((load) => moduleKey(load.name) === moduleKey(test.name)),
    );
    const successor = {
      id: now,
      successors: [moduleName(now)],
      identifier: identifierOf(now, today),
    };
    const subject = { kind: "module-renamed", name, effect, ...successor, advice } as const;
    return findingOn([...loads, ...tests], subject);
  });
}

/** Finds the modules from third parties. httpd refuses those that were built for another series. */
function thirdPartyModules({ modules, isMajor }: Upgrade): Finding[] {
  // In a list of modules, a plain word that the manual lacks is more likely a typing mistake.
  const foreign = modules.filter(
    (module) => isUndescribed(module) && /_module$|^mod_/.test(module.name) && !module.isSecret,
  );
  return [...groupBy(foreign, ({ name }) => moduleKey(name)).values()].map((loads) => {
    const effect = loads.some(({ isCertain }) => isCertain !== false) ? "stops" : "may-stop";
    const { name } = loads[0]!;
    return findingOn(loads, { kind: "module-rebuild", name, effect: isMajor ? effect : undefined });
  });
}

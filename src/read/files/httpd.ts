/** The names and paths that are special to the manual of the Apache HTTP Server itself. */
export const HTTPD = {
  website: "https://httpd.apache.org/docs/",
  copyrightHolder: "The Apache Software Foundation",
  /** Matches the start of the manual's title. */
  title: /^\s*Apache\b/,
  /** Matches the server's name in running text, but not the protocol in "Apache HTTP/2". */
  product: /Apache HTTPd?(?! *\/|d)( Server)?|HTTP Apache/gi,
  shortName: "httpd",

  /** The languages that httpd's website accepts in an address, as in `/manual/de/`. */
  languages: ["da", "de", "en", "es", "fr", "ja", "ko", "pt-br", "ru", "tr", "zh-cn"],

  /** The file that declares the version number as XML entities. */
  versionFile: "style/version.ent",
  /** The XSLT file that has the website's copyright line. */
  styleSheet: "style/xsl/common.xsl",
  /** The logos for the cover. The logo of newer manuals comes first. */
  emblems: ["images/httpd_logo.png", "images/feather.png"],

  /** The modules that every server has. */
  core: "core",
  mpmCommon: "mpm_common",
  /** Matches the modules that `httpd -M` lists but the manual describes as part of the core. */
  partsOfCore: /^(http|http_core|win32|netware)$/,

  /**
   * Matches the ids that httpd's documents have, or once had. The author of a third-party module
   * may link to them without having the files.
   */
  documents:
    /^((developer|faq|howto|misc|mod|platform|programs|rewrite|ssl|vhosts)\/.+|bind|caching|compliance|configuring|content-negotiation|custom-error|dns-caveats|dso|env|expr|filter|getting-started|glossary|handler|index|install|invoking|license|logs|mpm|new_features_\w+|sections|server-wide|sitemap|socache|stopping|suexec|upgrading|urlmapping)$/,
  /** Matches the names that httpd's documents in `mod/` have, or once had. */
  moduleDocuments:
    /^(mod_\w+|mpmt?_\w+|core|event|prefork|worker|index|directives|overrides|quickreference|\w+-dict)$/,
  glossary: "glossary",
  upgradingGuide: "upgrading",
  programFolder: "programs",
  /** The documents in the program folder that do not describe a single program. */
  notPrograms: ["index", "other"],
  /** A section that lists environment variables, though its id does not say so. */
  specialVariables: "env#special",
  /** The sitemap's category for the modules. */
  modulesCategory: "modules",
  /** The generated pages from which most of a language's translated labels can be recovered. */
  labelledLists: ["mod/index", "mod/quickreference"],
  /** Matches the files about other versions and products, which rightly name removed things. */
  historicalFiles: /(^|\/)(upgrading|new_(features|api)\w*|\w*_compat|modules|API)\.xml/,
};

/** Checks whether a website's address ends in a language's folder, as `…/manual/de/` does. */
export function endsInLanguage(address: string): boolean {
  return HTTPD.languages.some((lang) => address.endsWith(`/${lang}/`));
}

// What is special to the documents of the Apache HTTP Server itself.
export const HTTPD = {
  website: "https://httpd.apache.org/docs/",
  holder: "The Apache Software Foundation",
  /** How the manual's title starts. */
  title: /^\s*Apache\b/,
  /** The server's name in running text. */
  product: /Apache HTTP(?! *\/)( Server)?|HTTP Apache/gi,
  shortName: "httpd",

  /** Those that its website knows in an address, as in `/manual/de/`. */
  languages: ["da", "de", "en", "es", "fr", "ja", "ko", "pt-br", "ru", "tr", "zh-cn"],

  versionFile: "style/version.ent",
  /** It has the copyright line of the website. */
  styleSheet: "style/xsl/common.xsl",
  /** That of newer manuals first. */
  emblems: ["images/httpd_logo.png", "images/feather.png"],

  /** The modules that every server has. */
  core: "core",
  mpmCommon: "mpm_common",
  /** `httpd -M` names these, and the manual describes them with the core. */
  partsOfCore: /^(http|http_core|win32|netware)$/,

  /** The ids that its documents have, or once had. A module's author may link to these unseen. */
  documents:
    /^((developer|faq|howto|misc|mod|platform|programs|rewrite|ssl|vhosts)\/.+|bind|caching|compliance|configuring|content-negotiation|custom-error|dns-caveats|dso|env|expr|filter|getting-started|glossary|handler|index|install|invoking|license|logs|mpm|new_features_\w+|sections|server-wide|sitemap|socache|stopping|suexec|upgrading|urlmapping)$/,
  /** The same for the names in its folder of modules. */
  moduleDocuments:
    /^(mod_\w+|mpmt?_\w+|core|event|prefork|worker|index|directives|overrides|quickreference|\w+-dict)$/,
  glossary: "glossary",
  programFolder: "programs",
  /** The documents in that folder that describe no one program. */
  notPrograms: ["index", "other"],
  /** A section that lists environment variables, though its id does not say so. */
  specialVariables: "env#special",
  /** The sitemap's category for the modules. */
  modulesCategory: "modules",
  /** The generated lists that show the most labels. */
  labelledLists: ["mod/index", "mod/quickreference"],
  /** These are about other versions and other products, and rightly name what is gone. */
  aboutThePast: /(^|\/)(upgrading|new_(features|api)\w*|\w*_compat|modules|API)\.xml/,
};

// Writes what a PDF says about itself: its title, date, rights, standards and colour profile.
import { readFileSync } from "node:fs";
import path from "node:path";
import { libraryFile, VERSION } from "../base/package.js";
import { escapeMarkup, printable } from "../base/strings.js";
import type { Conformance, MergePlan, Shortfall } from "../model/merge-plan.js";
import { dictionary, reference, textString } from "../typeset/draw/syntax.js";
import type { ObjectWriter } from "./writer/object-writer.js";

const PRODUCER = `manual-pdf ${VERSION}`;

/** Returns a language tag in its conventional case: `pt-BR` for `pt-br`. */
export function languageTag(lang: string): string {
  return lang.replace(/-[a-z]{2}$/, (region) => region.toUpperCase());
}

/** Declares `pdfuaid:part`, as PDF/A forbids undeclared properties (ISO 19005-2, 6.6.2.3). */
const UA_SCHEMA = `<pdfaExtension:schemas><rdf:Bag><rdf:li rdf:parseType="Resource">
<pdfaSchema:schema>PDF/UA identification</pdfaSchema:schema>
<pdfaSchema:namespaceURI>http://www.aiim.org/pdfua/ns/id/</pdfaSchema:namespaceURI>
<pdfaSchema:prefix>pdfuaid</pdfaSchema:prefix>
<pdfaSchema:property><rdf:Seq><rdf:li rdf:parseType="Resource">
<pdfaProperty:name>part</pdfaProperty:name>
<pdfaProperty:valueType>Integer</pdfaProperty:valueType>
<pdfaProperty:category>internal</pdfaProperty:category>
<pdfaProperty:description>The part of ISO 14289 that the file meets</pdfaProperty:description>
</rdf:li></rdf:Seq></pdfaSchema:property>
</rdf:li></rdf:Bag></pdfaExtension:schemas>`;

/** The XMP metadata by which a file claims to meet each standard. */
const CLAIMS: Record<Conformance, string> = {
  "PDF/UA-1": `<pdfuaid:part>1</pdfuaid:part>\n${UA_SCHEMA}`,
  "PDF/A-2a": "<pdfaid:part>2</pdfaid:part><pdfaid:conformance>A</pdfaid:conformance>",
};

const NAMESPACES = {
  dc: "http://purl.org/dc/elements/1.1/",
  xmp: "http://ns.adobe.com/xap/1.0/",
  xmpRights: "http://ns.adobe.com/xap/1.0/rights/",
  pdf: "http://ns.adobe.com/pdf/1.3/",
  pdfaid: "http://www.aiim.org/pdfa/ns/id/",
  pdfuaid: "http://www.aiim.org/pdfua/ns/id/",
  pdfaExtension: "http://www.aiim.org/pdfa/ns/extension/",
  pdfaSchema: "http://www.aiim.org/pdfa/ns/schema#",
  pdfaProperty: "http://www.aiim.org/pdfa/ns/property#",
};

/** Returns the standards that the file meets. Each shortfall is a reason to rule one out. */
export function standardsMet(shortfalls: Shortfall[]): Conformance[] {
  const standards = Object.keys(CLAIMS) as Conformance[];
  return standards.filter((claim) => !shortfalls.some(({ standard }) => standard === claim));
}

/** Writes the information dictionary and the XMP metadata stream, and returns their ids. */
export function writeMetadata(
  writer: ObjectWriter,
  { title, lang, date, rights }: MergePlan,
  claims: Conformance[],
): { info: number; xmp: number } {
  const timestamp = new Date(date).toISOString().replace(/\.\d+Z$/, "Z");
  const info = dictionary({
    Title: textString(printable(title)),
    Producer: textString(PRODUCER),
    CreationDate: `(D:${timestamp.replace(/[-:T]/g, "")})`,
  });
  const properties = [
    "<dc:format>application/pdf</dc:format>",
    defaultLanguageProperty("dc:title", title),
    `<dc:language><rdf:Bag><rdf:li>${languageTag(lang)}</rdf:li></rdf:Bag></dc:language>`,
    rights && defaultLanguageProperty("dc:rights", rights.notice),
    rights?.url && `<xmpRights:WebStatement>${escapeMarkup(rights.url)}</xmpRights:WebStatement>`,
    `<xmp:CreateDate>${timestamp}</xmp:CreateDate>`,
    `<pdf:Producer>${PRODUCER}</pdf:Producer>`,
    ...claims.map((claim) => CLAIMS[claim]),
  ]
    .filter(Boolean)
    .join("\n");
  const namespaces = Object.entries(NAMESPACES).flatMap(([prefix, address]) =>
    properties.includes(`<${prefix}:`) ? `xmlns:${prefix}="${address}"` : [],
  );
  // The XMP standard prescribes this packet id for every file.
  const xmp = `<?xpacket begin="\ufeff" id="W5M0MpCehiHzreSzNTczkc9d"?>
<x:xmpmeta xmlns:x="adobe:ns:meta/">
<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#">
<rdf:Description rdf:about="" ${namespaces.join(" ")}>
${properties}
</rdf:Description>
</rdf:RDF>
</x:xmpmeta>
<?xpacket end="r"?>`;
  return {
    info: writer.put(info),
    xmp: writer.putRawStream({ Type: "/Metadata", Subtype: "/XML" }, Buffer.from(xmp)),
  };
}

function defaultLanguageProperty(property: string, text: string): string {
  return `<${property}><rdf:Alt><rdf:li xml:lang="x-default">${escapeMarkup(printable(text))}</rdf:li></rdf:Alt></${property}>`;
}

/** Embeds pdfkit's sRGB profile, and returns the catalog's entry that says our colours use it. */
export function writeOutputIntents(writer: ObjectWriter): string {
  const profile = path.join(libraryFile("pdfkit"), "..", "data", "sRGB_IEC61966_2_1.icc");
  const intent = dictionary({
    Type: "/OutputIntent",
    S: "/GTS_PDFA1",
    OutputConditionIdentifier: "(sRGB IEC61966-2.1)",
    DestOutputProfile: reference(writer.putStream({ N: 3 }, readFileSync(profile))),
  });
  return `[${intent}]`;
}

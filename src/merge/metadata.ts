import { VERSION } from "../base/package.js";
import { escapeMarkup } from "../base/strings.js";
import type { MergePlan } from "../model/merge-plan.js";
import { dictionary, textString } from "../typeset/draw/syntax.js";
import type { PdfFile } from "./writer/pdf-file.js";

const PRODUCER = `manual-pdf ${VERSION}`;

/** The language tag in its conventional case: `pt-BR`. */
export function languageTag(lang: string): string {
  return lang.replace(/-[a-z]{2}$/, (region) => region.toUpperCase());
}

export function writeMetadata(
  file: PdfFile,
  { title, lang, date }: MergePlan,
): { info: number; xmp: number } {
  const timestamp = new Date(date).toISOString().replace(/\.\d+Z$/, "Z");
  const info = dictionary({
    Title: textString(title),
    Producer: textString(PRODUCER),
    CreationDate: `(D:${timestamp.replace(/[-:T]/g, "")})`,
  });
  const xmp = `<?xpacket begin="\ufeff" id="W5M0MpCehiHzreSzNTczkc9d"?>
<x:xmpmeta xmlns:x="adobe:ns:meta/">
<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#">
<rdf:Description rdf:about="" xmlns:dc="http://purl.org/dc/elements/1.1/"
 xmlns:xmp="http://ns.adobe.com/xap/1.0/" xmlns:pdf="http://ns.adobe.com/pdf/1.3/">
<dc:format>application/pdf</dc:format>
<dc:title><rdf:Alt><rdf:li xml:lang="x-default">${escapeMarkup(title)}</rdf:li></rdf:Alt></dc:title>
<dc:language><rdf:Bag><rdf:li>${languageTag(lang)}</rdf:li></rdf:Bag></dc:language>
<xmp:CreateDate>${timestamp}</xmp:CreateDate>
<pdf:Producer>${PRODUCER}</pdf:Producer>
</rdf:Description>
</rdf:RDF>
</x:xmpmeta>
<?xpacket end="r"?>`;
  return {
    info: file.put(info),
    xmp: file.putRawStream({ Type: "/Metadata", Subtype: "/XML" }, Buffer.from(xmp)),
  };
}

/** A PDF from its objects, numbered from 1. The first is the catalog. */
export function pdfOf(objects: string[], trailer = "") {
  let text = "%PDF-1.7\n";
  const offsets = objects.map((body, index) => {
    const offset = text.length;
    text += `${index + 1} 0 obj\n${body}\nendobj\n`;
    return `${String(offset).padStart(10, "0")} 00000 n \n`;
  });
  const table = `xref\n0 ${objects.length + 1}\n0000000000 65535 f \n${offsets.join("")}`;
  const end = `trailer\n<</Size ${objects.length + 1}/Root 1 0 R${trailer}>>\nstartxref\n${text.length}\n%%EOF\n`;
  return Buffer.from(text + table + end, "latin1");
}

export function streamOf(content: string, entries = "") {
  return `<</Length ${content.length}${entries}>>\nstream\n${content}\nendstream`;
}

/** One page of 200 points square, whose content is object 4. Further objects count from 5. */
export function onePage({
  content = "",
  stream = streamOf(content),
  catalog = "",
  page = "",
  resources = "",
  more = [],
  trailer = "",
}) {
  const font = "/Font<</F#3aa<</Type/Font/Subtype/Type1/BaseFont/Helvetica>>>>";
  return pdfOf(
    [
      `<</Type/Catalog/Pages 2 0 R${catalog}>>`,
      "<</Type/Pages/Kids[3 0 R]/Count 1/MediaBox[0 0 200 200]>>",
      `<</Type/Page/Parent 2 0 R/Contents 4 0 R/Resources<<${font}${resources}>>${page}>>`,
      stream,
      ...more,
    ],
    trailer,
  );
}

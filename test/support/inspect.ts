// Asks a PDF for text, positions and links through pdf.js, which shares no code with the writer.
import { readFileSync } from "node:fs";
import { getDocument } from "pdfjs-dist/legacy/build/pdf.mjs";

export type Pdf = Awaited<ReturnType<typeof inspect>>;
export type PdfPage = Pdf["pages"][number];

export async function inspect(file: string) {
  const document = await getDocument({ data: new Uint8Array(readFileSync(file)), verbosity: 0 })
    .promise;
  const labels = await document.getPageLabels();
  const placeOf = async (destination) => {
    const index = await document.getPageIndex(destination[0]);
    return { page: index, top: (await document.getPage(index + 1)).view[3] - destination[3] };
  };
  const pages = [];
  for (let index = 0; index < document.numPages; index++) {
    pages.push({
      index,
      canvases: document.canvasFactory,
      label: labels[index],
      ...(await readPage(await document.getPage(index + 1), placeOf)),
    });
  }
  const readOutline = (items) =>
    Promise.all(
      items.map(async ({ title, dest, unsafeUrl, count, items: children }) => ({
        title,
        isOpen: count > 0,
        ...(dest ? await placeOf(dest) : { url: unsafeUrl }),
        children: await readOutline(children),
      })),
    );
  return {
    document,
    pages,
    text: pages.map((page) => page.text).join(" "),
    links: pages.flatMap((page) => page.links),
    outline: await readOutline((await document.getOutline()) ?? []),
    pageWith: (text: string) => pages.find((page) => page.text.includes(text)),
    destination: async (name: string) => {
      const found = await document.getDestination(name);
      return found && placeOf(found);
    },
  };
}

async function readPage(proxy, placeOf) {
  const [, , width, height] = proxy.view;
  const content = await proxy.getTextContent({
    includeMarkedContent: true,
    disableNormalization: true,
  });
  const marks = [];
  const items = [];
  for (const item of content.items) {
    if (item.type === "endMarkedContent") marks.pop();
    else if (item.type) marks.push(item);
    else if (item.str !== "") {
      const [size, , slant, , x, y] = item.transform;
      const isDivided = marks.length > 1 && marks.at(-1).tag === "Span";
      items.push({
        text: item.str,
        x,
        y: height - y,
        width: item.width,
        size,
        slant,
        font: item.fontName,
        tag: marks[0]?.tag,
        id: marks[0]?.id,
        isDivided,
      });
    }
  }
  const body = items.filter(({ tag }) => tag !== "Artifact");
  const annotations = await proxy.getAnnotations();
  const links = await Promise.all(
    annotations.map(async ({ rect, unsafeUrl, dest, contentsObj }) => ({
      text: contentsObj.str,
      url: unsafeUrl,
      target: dest && (await placeOf(dest)),
      x: rect[0],
      right: rect[2],
      y: height - rect[1],
    })),
  );
  const lines = linesOf(body);
  return {
    proxy,
    width,
    height,
    items,
    body,
    lines,
    links,
    text: lines
      .map((line) => (line.endsInHyphen ? line.text.slice(0, -1) : `${line.text} `))
      .join("")
      .replace(/ +/g, " "),
    furniture: linesOf(items.filter(({ tag }) => tag === "Artifact")).map(({ text }) => text),
    find: (text: string) => items.find((item) => item.text.includes(text)),
  };
}

/** Joins items that follow each other on one baseline. Raised marks stay with their line. */
function linesOf(items) {
  const lines = [];
  for (const item of items) {
    const last = lines.at(-1);
    if (!last || Math.abs(item.y - last.y) > 4.5 || item.x < last.right - 8) {
      if (item.text.trim()) lines.push({ text: "", x: item.x, y: item.y, right: item.x });
      else continue;
    }
    const line = lines.at(-1);
    line.text += (item.x > line.right + 2 && !line.text.endsWith(" ") ? " " : "") + item.text;
    if (item.text.trim()) line.right = item.x + item.width;
    // A divided word stands in a span that carries the whole of it.
    line.endsInHyphen = item.isDivided && /\p{L}-$/u.test(line.text);
  }
  return lines.map((line) => ({ ...line, text: line.text.replace(/ +/g, " ").trim() }));
}

/** Renders a page, and gives the colours of the pixels in any box of it. */
export async function render(page: PdfPage, scale = 2) {
  const viewport = page.proxy.getViewport({ scale });
  const { canvas, context } = page.canvases.create(viewport.width, viewport.height);
  await page.proxy.render({ canvas, canvasContext: context, viewport }).promise;
  const colorsIn = (x: number, y: number, width: number, height: number) => {
    const { data } = context.getImageData(x * scale, y * scale, width * scale, height * scale);
    return Array.from({ length: data.length / 4 }, (_, at) => [
      ...data.subarray(at * 4, at * 4 + 3),
    ]);
  };
  const inkIn = (...box: [number, number, number, number]) => {
    const colors = colorsIn(...box);
    return colors.filter(([, green]) => green < 170).length / colors.length;
  };
  return {
    colorsIn,
    inkIn,
    inkOf: (item) => inkIn(item.x, item.y - item.size * 0.8, item.width, item.size),
  };
}

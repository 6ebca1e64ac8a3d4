// The tag tree as it is stored. pdf.js shows it a page at a time, so the objects are read directly.
import { readFileSync } from "node:fs";
import {
  decodePDFRawStream,
  PDFArray,
  PDFDict,
  PDFDocument,
  PDFName,
  PDFNumber,
  PDFRawStream,
} from "pdf-lib";

export const get = (dict, key: string) => dict.lookup(PDFName.of(key));
export const raw = (dict, key: string) => dict.get(PDFName.of(key));

export async function structureOf(file: string) {
  const document = await PDFDocument.load(readFileSync(file), { updateMetadata: false });
  const { context, catalog } = document;
  const pages = document.getPages();
  const pageIndex = new Map(pages.map((page, index) => [page.ref, index]));
  const root = get(catalog, "StructTreeRoot");
  const elements = [];
  const leaves = [];
  const annotations = [];

  const visit = (ref, parent, roles) => {
    const dict = context.lookup(ref);
    const role = get(dict, "S").decodeText();
    const element = {
      ref,
      dict,
      role,
      parent,
      children: [],
      lang: get(dict, "Lang")?.decodeText(),
    };
    elements.push(element);
    parent?.children.push(element);
    for (const kid of get(dict, "K").asArray()) {
      const page = pageIndex.get((kid instanceof PDFDict && raw(kid, "Pg")) || raw(dict, "Pg"));
      const mark = kid instanceof PDFDict ? get(kid, "MCID") : kid;
      if (mark instanceof PDFNumber) {
        leaves.push({ element, roles: [...roles, role], page, mark: mark.asNumber() });
      } else if (kid instanceof PDFDict) annotations.push({ element, page, ref: raw(kid, "Obj") });
      else visit(kid, element, [...roles, role]);
    }
  };
  for (const ref of get(root, "K").asArray()) visit(ref, undefined, []);

  const parentTree = new Map();
  const readNumbers = (node) => {
    for (const kid of get(node, "Kids")?.asArray() ?? []) readNumbers(context.lookup(kid));
    const pairs = get(node, "Nums")?.asArray() ?? [];
    for (let at = 0; at < pairs.length; at += 2) {
      parentTree.set(pairs[at].asNumber(), pairs[at + 1]);
    }
  };
  readNumbers(get(root, "ParentTree"));

  const contentOf = (index: number) => {
    const contents = pages[index].node.Contents();
    const streams =
      contents instanceof PDFArray ? contents.asArray().map((ref) => context.lookup(ref)) : [];
    return streams
      .map((stream) => Buffer.from(decodePDFRawStream(stream).decode()).toString("latin1"))
      .join("\n");
  };
  const objects = context
    .enumerateIndirectObjects()
    .map(([, object]) => (object instanceof PDFRawStream ? object.dict : object));
  const dictionaries = objects.filter((object) => object instanceof PDFDict);
  return {
    context,
    catalog,
    pages,
    elements,
    leaves,
    annotations,
    parentTree,
    contentOf,
    dictionaries,
  };
}

// Types for the package "svg-to-pdfkit", which draws SVG markup on a pdfkit document.
declare module "svg-to-pdfkit" {
  export default function drawSvg(
    pdf: unknown,
    markup: string,
    x: number,
    y: number,
    options: object,
  ): void;
}

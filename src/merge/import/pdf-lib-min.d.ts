// The single-file build starts several times as fast as the package's many modules.
declare module "pdf-lib/dist/pdf-lib.min.js" {
  import * as pdfLib from "pdf-lib";
  export default pdfLib;
}

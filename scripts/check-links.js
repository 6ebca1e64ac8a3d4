// Fails unless every link in a PDF leads to one of its pages or to an absolute address.
import { readFileSync } from "node:fs";
import { getDocument } from "pdfjs-dist/legacy/build/pdf.mjs";

const data = new Uint8Array(readFileSync(process.argv[2]));
const pdf = await getDocument({ data, verbosity: 0 }).promise;
const isPage = (reference) =>
  pdf.getPageIndex(reference).then(
    () => true,
    () => false,
  );
const counts = { internal: 0, external: 0, dead: 0 };

for (let number = 1; number <= pdf.numPages; number++) {
  for (const { dest, unsafeUrl } of await (await pdf.getPage(number)).getAnnotations()) {
    if (Array.isArray(dest) && (await isPage(dest[0]))) {
      counts.internal++;
    } else if (URL.canParse(unsafeUrl)) {
      counts.external++;
    } else {
      counts.dead++;
      console.error(`page ${number}: a link leads nowhere`);
    }
  }
}
console.log(`links: ${counts.internal} internal, ${counts.external} external, ${counts.dead} dead`);
process.exitCode = counts.dead > 0 || counts.internal === 0 ? 1 : 0;

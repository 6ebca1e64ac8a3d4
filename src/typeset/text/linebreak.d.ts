// Types for the package "linebreak", which implements Unicode's line-breaking rules (UAX 14).
declare module "linebreak" {
  export class LineBreaker {
    constructor(text: string);
    nextBreak(): { position: number; required: boolean } | null;
  }
}

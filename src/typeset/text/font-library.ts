// Picks the faces (font files) for each style of text, from the template's and the bundled fonts.
import { getOrInsert } from "../../base/collections.js";
import { packageFile } from "../../base/package.js";
import { isEastAsian, primaryLanguage } from "../../base/scripts.js";
import type { Design, FamilyName, FontFamily } from "../../template/design.js";
import { Face } from "./face.js";
import { Font, type LazyFace } from "./font.js";
import type { StyledFace } from "./word.js";

export interface FontStyle {
  family: FamilyName;
  bold: boolean;
  italic: boolean;
  lang: string;
}

/** Returns a family in the package's fonts/ folder. `faces` has suffixes, such as "Bold". */
function bundledFamily(name: string, faces: Partial<Record<keyof FontFamily, string>>): FontFamily {
  const file = (face: string): string => packageFile("fonts", `${name}-${face}.ttf`);
  const others = Object.entries(faces).map(([key, face]): [string, string] => [key, file(face)]);
  return { regular: file("Regular"), ...Object.fromEntries(others) };
}

const ALL_STYLES = { italic: "Italic", bold: "SemiBold", boldItalic: "SemiBoldItalic" };
const ALPHABETIC = ["SourceSans3", "SourceSerif4", "SourceCodePro"].map((name) =>
  bundledFamily(name, ALL_STYLES),
);
const JAPANESE = bundledFamily("NotoSansJP", { bold: "Bold" });
const CHINESE = bundledFamily("NotoSansSC", { bold: "Bold" });
const KOREAN = bundledFamily("NotoSansKR", { bold: "Bold" });
const SYMBOLS = bundledFamily("DejaVuSans", {});
/** The order in which a language tries the CJK families. Other languages try Japanese first. */
const IDEOGRAPHIC = new Map([
  ["zh", [CHINESE, JAPANESE, KOREAN]],
  ["ko", [KOREAN, JAPANESE, CHINESE]],
]);

/** Ideographs are scaled down, as they fill their em and would look larger than Latin text. */
const IDEOGRAPH_SCALE = 0.95;
/** In code, ideographs grow to fill two columns, or viewers would copy the gaps as spaces. */
const IDEOGRAPH_SCALE_IN_CODE = 1.11;
/** The bit flags that say which instance of a variable font a face is. */
const [BOLD, ITALIC] = [1, 2];
const WEIGHTS = { regular: 400, bold: 700 };
/** A cached word takes about 400 bytes in every thread, and a larger cache saves no time. */
const MAX_CACHED_WORDS = 16_000;
const FACE_NAMES = ["regular", "italic", "bold", "boldItalic"] as const;
const FAMILY_NAMES: FamilyName[] = ["text", "heading", "code"];

/** Holds the fonts of a design, and reads each from disk when it is first needed. */
export class FontLibrary {
  private readonly files: string[];
  private readonly faces = new Map<number, Face>();
  /** The fonts made so far, by language and then by an index computed from the style. */
  private readonly fonts = new Map<string, (Font | undefined)[]>();
  private cachedWords = 0;

  constructor(private readonly families: Design["fonts"]) {
    const { text, heading, code, fallback } = families;
    const bundledFamilies = [...ALPHABETIC, JAPANESE, CHINESE, KOREAN, SYMBOLS];
    const all = [text, heading, code, ...fallback, ...bundledFamilies];
    const files = all.flatMap((family) => FACE_NAMES.map((name) => family[name]));
    this.files = [...new Set(files)].filter((file) => file !== undefined);
  }

  /** One more than the highest id that a face can have. */
  get faceCount(): number {
    return this.files.length * (BOLD + ITALIC + 1);
  }

  /**
   * Returns the face with an id, which is `style flags * number of files + index of the file`. Each
   * file has four ids, because one variable font may serve every style.
   */
  face(id: number): Face {
    return getOrInsert(this.faces, id, () => {
      const flags = Math.floor(id / this.files.length);
      const file = this.files[id % this.files.length]!;
      const weight = flags & BOLD ? WEIGHTS.bold : WEIGHTS.regular;
      return new Face(id, file, weight, (flags & ITALIC) > 0);
    });
  }

  /** Returns the font for a style. Equal styles share one font, with its cache of words. */
  font(style: FontStyle): Font {
    const inLanguage = getOrInsert(this.fonts, style.lang, () => []);
    const index =
      FAMILY_NAMES.indexOf(style.family) * 4 + (style.bold ? 2 : 0) + (style.italic ? 1 : 0);
    return (inLanguage[index] ??= this.makeFont(style));
  }

  private makeFont(style: FontStyle): Font {
    const monospaced = style.family === "code";
    const scale = monospaced ? IDEOGRAPH_SCALE_IN_CODE : IDEOGRAPH_SCALE;
    // The bundled CJK faces are sans-serif, so the Latin text among them is too.
    const isAmongSans = isEastAsian(style.lang) && this.families.fallback.length === 0;
    const family = style.family === "text" && isAmongSans ? "heading" : style.family;
    const alphabetic = [this.families[family], ...this.families.fallback, ...ALPHABETIC];
    const ideographic = IDEOGRAPHIC.get(primaryLanguage(style.lang)) ?? [JAPANESE, CHINESE, KOREAN];
    // CJK scripts have no italic and are never slanted, so their emphasis is bold.
    const upright = { ...style, bold: style.bold || style.italic, italic: false };
    const ideographicFaces = ideographic.map((cjk) => this.lazyFace(cjk, upright, scale));
    const chain = {
      alphabetic: alphabetic.map((candidate) => this.lazyFace(candidate, style, 1)),
      ideographic: ideographicFaces,
      symbols: this.lazyFace(SYMBOLS, { ...style, italic: false }, 1),
      korean: ideographicFaces[ideographic.indexOf(KOREAN)]!,
    };
    return new Font(chain, style.lang, monospaced, () => this.countWord());
  }

  /** Picks the family's closest file for a style, and returns a function that loads it once. */
  private lazyFace(family: FontFamily, { bold, italic }: FontStyle, scale: number): LazyFace {
    const uprightFile = (bold ? family.bold : undefined) ?? family.regular;
    const italicFile = bold && family.bold ? family.boldItalic : family.italic;
    const id = this.files.indexOf((italic ? italicFile : undefined) ?? uprightFile);
    let loaded: StyledFace | undefined;
    const load = (): StyledFace => {
      const axes = this.face(id).instance;
      const flags = (bold && "wght" in axes ? BOLD : 0) + (italic && "ital" in axes ? ITALIC : 0);
      const face = this.face(id + flags * this.files.length);
      return { face, slanted: italic && !italicFile && !(flags & ITALIC), scale };
    };
    return () => (loaded ??= load());
  }

  /** Counts a cached word, and empties all the caches at the limit. Common words soon return. */
  private countWord(): void {
    if (++this.cachedWords < MAX_CACHED_WORDS) return;
    this.cachedWords = 0;
    for (const font of [...this.fonts.values()].flat()) font?.forgetWords();
  }
}

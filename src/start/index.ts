import { loadBundle } from "./bundle.js";

export const { UsageError, book, check, page, release } = loadBundle().library();

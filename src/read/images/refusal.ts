/** A fault that is told as it is. Any other in a decoder means that the file is damaged. */
export class UnsupportedImageError extends Error {}

/**
 * An error that says why an image cannot be used. Its message is shown to the user, while any other
 * error from a decoder is reported as "the file is damaged".
 */
export class UnsupportedImageError extends Error {}

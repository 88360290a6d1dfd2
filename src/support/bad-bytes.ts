import { option, refuse } from "./errors";

/** Stands for bytes that do not fit, until a reader knows whether they are in a comment. No decoder gives it. */
export const BAD_BYTES = "\udc80";

export function hasBadBytes(text: string): boolean {
  return text.includes(BAD_BYTES) && /\udc80/u.test(text);
}

export function badBytesMessage(): string {
  return `these bytes do not fit the encoding, which is UTF-8 unless ${option("encoding")} names another`;
}

/** For a text that has no comments. */
export function requireSound(text: string, file: string | undefined): string {
  if (!hasBadBytes(text)) return text;
  const line = text.slice(0, text.search(/\udc80/u)).split(/\r\n|\r|\n/).length;
  return refuse(badBytesMessage(), { file, line });
}

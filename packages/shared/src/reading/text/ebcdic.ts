/** Code page 037 from 0x40 to 0xFE. Neither Node nor iconv-lite has it. */
const PRINTABLE =
  " \xa0âäàáãåçñ¢.<(+|&éêëèíîïìß!$*);¬" +
  "-/ÂÄÀÁÃÅÇÑ¦,%_>?øÉÊËÈÍÎÏÌ`:#@'=\"" +
  "Øabcdefghi«»ðýþ±°jklmnopqrªºæ¸Æ¤" +
  "µ~stuvwxyz¡¿ÐÝÞ®^£¥·©§¶¼½¾[]¯¨´×" +
  "{ABCDEFGHI\xadôöòóõ}JKLMNOPQR¹ûüùúÿ" +
  "\\÷STUVWXYZ²ÔÖÒÓÕ0123456789³ÛÜÙÚ";

/** A transfer program may add its own line feed (0x0A) and end mark (0x1A) untranslated. */
const CONTROLS: Readonly<Record<number, string>> = {
  0x00: "\0",
  0x05: "\t",
  0x0a: "\n",
  0x0d: "\r",
  0x15: "\n",
  0x1a: "\x1a",
  0x25: "\n",
  0x3f: "\x1a",
};

const OTHER_CONTROL = "\x7f";

const TO_LATIN_1 = Uint8Array.from({ length: 256 }, (_, byte) =>
  (PRINTABLE[byte - 0x40] ?? CONTROLS[byte] ?? OTHER_CONTROL).charCodeAt(0),
);

export function decodeEbcdic(block: Uint8Array): string {
  const latin1 = Buffer.allocUnsafe(block.length);
  for (let at = 0; at < block.length; at++) latin1[at] = TO_LATIN_1[block[at] ?? 0] ?? 0;
  return latin1.toString("latin1");
}

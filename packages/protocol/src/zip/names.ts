/** The characters of the bytes 0x80 to 0xff in DOS code page 850. */
const DOS_UPPER_HALF =
  "ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜø£Ø×ƒáíóúñÑªº¿®¬½¼¡«»░▒▓│┤ÁÂÀ©╣║╗╝¢¥┐" +
  "└┴┬├─┼ãÃ╚╔╩╦╠═╬¤ðÐÊËÈıÍÎÏ┘┌█▄¦Ì▀ÓßÔÒõÕµþÞÚÛÙýÝ¯´\u00ad±‗¾¶§÷¸°¨·¹³²■\u00a0";

const utf8 = new TextDecoder("utf-8", { fatal: true });

/**
 * Decodes DOS code page 850, which TextDecoder lacks. The zip format specifies code page 437, but
 * 850 has the same accented letters at the same codes, and more.
 */
export function decodeDos(bytes: Uint8Array): string {
  // This function also decodes whole roster files. For the largest file allowed, appending to a
  // string would use half a gigabyte of memory, so an array is used.
  const units = new Uint16Array(bytes).map((byte) =>
    byte < 0x80 ? byte : DOS_UPPER_HALF.charCodeAt(byte - 0x80),
  );
  return new TextDecoder("utf-16le").decode(units);
}

/**
 * Decodes the name as UTF-8 if that is valid. Otherwise it uses the DOS or the Windows code page,
 * whichever gives more lower-case letters.
 */
export function decodeFileName(bytes: Uint8Array, onTie: "dos" | "windows"): string {
  try {
    return utf8.decode(bytes);
  } catch {
    const decodings = { dos: decodeDos(bytes), windows: new TextDecoder("latin1").decode(bytes) };
    const countLowerCase = (name: string): number => name.match(/\p{Ll}/gu)?.length ?? 0;
    const dosAdvantage = countLowerCase(decodings.dos) - countLowerCase(decodings.windows);
    return decodings[dosAdvantage === 0 ? onTie : dosAdvantage > 0 ? "dos" : "windows"];
  }
}

/** Drops a drive, a leading slash and every "..", as unzip does. */
export function safeRelativePath(name: string): string {
  const parts = name.replace(/^[a-z]:(?=[\\/])/i, "").split(/[\\/]/);
  return parts.filter((part) => !/^[. ]*$/.test(part)).join("/") || "_";
}

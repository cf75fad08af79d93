import { Zip, ZipDeflate } from "fflate";

/** One XML file of the archive, written a piece at a time. */
export interface Part {
  write(xml: string): void;
  end(xml: string): void;
}

export interface Archive {
  /** A part opened while an earlier one is unfinished is held, compressed, until that one ends. */
  open(path: string): Part;
  /** The bytes made since they were last taken. */
  take(): Uint8Array[];
  end(): void;
}

const PIECE = 64 * 1024;

export function newArchive(): Archive {
  const made: Uint8Array[] = [];
  const zip = new Zip((error, bytes) => {
    if (error) throw error;
    made.push(bytes);
  });
  return {
    open(path) {
      const file = new ZipDeflate(path, { level: 3 });
      // A zip file keeps local time, so a fixed local date gives the same bytes in any time zone.
      file.mtime = new Date(2000, 0, 1);
      zip.add(file);
      let held = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n';
      return {
        write(xml) {
          held += xml;
          if (held.length < PIECE) return;
          file.push(Buffer.from(held));
          held = "";
        },
        end: (xml) => file.push(Buffer.from(held + xml), true),
      };
    },
    take: () => made.splice(0),
    end: () => zip.end(),
  };
}

import { mkdtempSync, rmSync, symlinkSync } from "node:fs";
import { connect, type Socket } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";

/** A socket's path may take 103 bytes on macOS, and ours add up to 30 to their folder's. */
const longestFolder = 70;

/** Connects to a socket, or answers undefined when nothing listens there. */
export function dial(path: string): Promise<Socket | undefined> {
  return new Promise((resolve, reject) => {
    const socket = connect(path, () => resolve(socket));
    socket.on("error", (error: NodeJS.ErrnoException) => {
      const absent = ["ENOENT", "ECONNREFUSED", "ECONNRESET", "ENOTSOCK"];
      if (absent.includes(error.code ?? "")) resolve(undefined);
      else reject(error);
    });
  });
}

/** A name for a folder that is short enough for the sockets inside it. */
export function shortName(folder: string): { path: string; remove(): void } {
  if (Buffer.byteLength(folder) <= longestFolder) return { path: folder, remove() {} };
  const base = Buffer.byteLength(tmpdir()) <= longestFolder - 21 ? tmpdir() : "/tmp";
  const holder = mkdtempSync(join(base, "fundline-"));
  const path = join(holder, "home");
  symlinkSync(folder, path);
  return { path, remove: () => rmSync(holder, { recursive: true, force: true }) };
}

/**
 * One keeper to a home. Node has no file locks, so the claim is a folder that holds the keeper's
 * listening socket. A rename onto a folder succeeds only while it is missing or empty, which picks
 * one winner. A dead keeper's socket refuses connections, and since every socket has a name of its
 * own, clearing a dead one can never remove a live one.
 */
import { randomBytes } from "node:crypto";
import { once } from "node:events";
import { mkdirSync, readdirSync, renameSync, rmdirSync, rmSync } from "node:fs";
import { createServer, type Socket } from "node:net";
import { join } from "node:path";
import { codeOf } from "../disk.ts";
import { giveToHomeOwner } from "./account.ts";
import { claimFolder } from "./layout.ts";
import { dial } from "./sockets.ts";

/** Connects to the keeper of a home, if it has a live one. */
export async function dialKeeper(home: string): Promise<Socket | undefined> {
  for (const path of socketsIn(join(home, claimFolder))) {
    const socket = await dial(path);
    if (socket) return socket;
    rmSync(path, { force: true });
  }
  return undefined;
}

/** Claims the working directory. Answers how to give it up, or undefined if another has it. */
export async function claimHome(
  welcome: (user: Socket) => void,
): Promise<(() => void) | undefined> {
  const name = randomBytes(4).toString("hex");
  const bid = `.bid-${name}`;
  mkdirSync(bid, { mode: 0o700 });
  try {
    await once(createServer({ allowHalfOpen: true }, welcome).listen(join(bid, name)), "listening");
    giveToHomeOwner(bid, join(bid, name));
    renameSync(bid, claimFolder);
  } catch (error) {
    rmSync(bid, { recursive: true, force: true });
    if (["ENOTEMPTY", "EEXIST"].includes(codeOf(error))) return undefined;
    throw error;
  }
  return () => {
    rmSync(join(claimFolder, name), { force: true });
    try {
      rmdirSync(claimFolder);
    } catch {
      // The next keeper has already moved in.
    }
  };
}

function socketsIn(folder: string): string[] {
  try {
    return readdirSync(folder).map((name) => join(folder, name));
  } catch (error) {
    if (codeOf(error) === "ENOENT") return [];
    throw error;
  }
}

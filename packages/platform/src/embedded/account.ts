/** Postgres refuses to run as root, so root lends the server an existing unprivileged account. */
import { execFileSync, spawnSync } from "node:child_process";
import { chownSync, lchownSync, readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { dataFolder } from "./layout.ts";

interface Owner {
  readonly uid: number;
  readonly gid: number;
}

export interface Account {
  /** How to spawn a program under this account. */
  command(program: string, args: readonly string[]): Command;
  /** Makes a folder and all within it the account's own. */
  take(folder: string): void;
}

interface Command extends Partial<Owner> {
  readonly program: string;
  readonly args: readonly string[];
}

const isRoot = process.getuid?.() === 0;

/** Chooses the least privileged way to run the server that can still reach its files. */
export function serverAccount(postgres: string): Account {
  if (!isRoot) return { command: (program, args) => ({ program, args }), take() {} };
  const owner = borrowedOwner();
  const ways: Account["command"][] = [
    (program, args) => ({ program, args, ...owner }),
    withCapability(owner, "dac_read_search"),
    // A container's root usually lacks the capability above and has this one.
    withCapability(owner, "dac_override"),
  ];
  const command = ways.find((way) => {
    const reach = 'test -x "$1" && test -x "$2"';
    const { program, args, ...ids } = way("/bin/sh", ["-c", reach, "sh", postgres, process.cwd()]);
    return spawnSync(program, args, { ...ids, cwd: "/", stdio: "ignore" }).status === 0;
  });
  if (!command) {
    throw new Error(
      `Postgres does not run as root, and user ${owner.uid} cannot reach both ${postgres} and ` +
        `${process.cwd()}. Run as an ordinary user, or install setpriv (util-linux).`,
    );
  }
  return { command, take: (folder) => take(folder, owner) };
}

/** Keeps what root creates in another user's home usable by that user. */
export function giveToHomeOwner(...paths: string[]): void {
  if (!isRoot) return;
  const { uid, gid } = statSync(".");
  for (const path of paths) lchownSync(path, uid, gid);
}

function withCapability({ uid, gid }: Owner, capability: string): Account["command"] {
  return (program, args) => ({
    program: "setpriv",
    args: [
      `--reuid=${uid}`,
      `--regid=${gid}`,
      "--clear-groups",
      "--no-new-privs",
      `--inh-caps=+${capability}`,
      `--ambient-caps=+${capability}`,
      // Without this, access(2) ignores the capability and Postgres cannot find its own program.
      "--securebits=+no_setuid_fixup",
      program,
      ...args,
    ],
  });
}

/** Whoever owns the data; for new data, whoever owns the home; failing both, nobody. */
function borrowedOwner(): Owner {
  const data = statSync(dataFolder, { throwIfNoEntry: false });
  if (data && data.uid !== 0) return { uid: data.uid, gid: data.gid };
  const home = statSync(".");
  // initdb insists on an account with a name, which the owner of a mounted folder may lack.
  if (home.uid !== 0 && spawnSync("id", [String(home.uid)]).status === 0) {
    return { uid: home.uid, gid: home.gid };
  }
  const id = (flag: string) => Number(execFileSync("id", [flag, "nobody"], { encoding: "utf8" }));
  return { uid: id("-u"), gid: id("-g") };
}

/** The folder itself goes last, so that its owner shows whether the whole was done. */
function take(folder: string, owner: Owner): void {
  if (statSync(folder).uid === owner.uid) return;
  for (const entry of readdirSync(folder, { withFileTypes: true })) {
    const path = join(folder, entry.name);
    if (entry.isDirectory()) take(path, owner);
    else lchownSync(path, owner.uid, owner.gid);
  }
  chownSync(folder, owner.uid, owner.gid);
}

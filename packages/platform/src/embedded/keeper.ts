/**
 * The keeper: a detached process that runs one home's server for as long as any command holds a
 * connection to it. The kernel closes a killed command's connection, so no count can go stale.
 * If the server dies the keeper ends too, and the commands that remain start another.
 */
import { rmSync } from "node:fs";
import { Socket } from "node:net";
import { claimHome } from "./claim.ts";
import { findInstallation } from "./installations.ts";
import type { Installation, Notice, Orders } from "./layout.ts";
import { startServer } from "./server.ts";

const orders = JSON.parse(process.argv[2] ?? "{}") as Orders;
let installation: Installation | undefined;
const users = new Set<Socket>();
let state: "starting" | "ready" | "stopping" = "starting";
let lastUser: Socket | undefined;
let dismiss = () => {};
const dismissed = new Promise<void>((resolve) => (dismiss = resolve));

function tell(user: Socket, notice: Notice): Promise<unknown> {
  return new Promise((sent) => user.write(`${JSON.stringify(notice)}\n`, sent));
}

/** One who arrives while the server stops hears nothing, sees us end, and starts afresh. */
function welcome(user: Socket): void {
  users.add(user);
  user.on("end", () => void part(user)).on("error", () => void part(user));
  user.resume();
  if (state === "ready") void tell(user, { event: "ready", installation });
}

async function part(user: Socket): Promise<void> {
  if (!users.delete(user) || state === "stopping") return;
  if (users.size > 0 || state === "starting") {
    await tell(user, { event: "released" });
    user.destroy();
  } else {
    state = "stopping";
    lastUser = user;
    dismiss();
  }
}

async function keep(): Promise<void> {
  const giveUpClaim = await claimHome(welcome);
  if (!giveUpClaim) return;
  try {
    installation = findInstallation(orders.programs);
    const server = await startServer(installation, orders);
    state = "ready";
    for (const user of users) void tell(user, { event: "ready", installation });
    if (users.size > 0) await Promise.race([dismissed, server.ended]);
    state = "stopping";
    await server.stop();
    if (orders.temporary) rmSync(process.cwd(), { recursive: true, force: true });
  } finally {
    giveUpClaim();
  }
  if (lastUser) await tell(lastUser, { event: "released" });
}

for (const signal of ["SIGTERM", "SIGINT", "SIGHUP"]) process.on(signal, dismiss);

// The command that started us is our first user, by a connection that it cannot fail to make.
welcome(new Socket({ fd: 3, readable: true, writable: true, allowHalfOpen: true }));
try {
  await keep();
} catch (error) {
  const reason = error instanceof Error ? error.message : String(error);
  await Promise.all([...users].map((user) => tell(user, { event: "failed", reason })));
}
process.exit();

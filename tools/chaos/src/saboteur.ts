import { setTimeout as sleep } from "node:timers/promises";
import { isInfrastructureFault } from "@fundline/platform";
import type { Child } from "../../fixtures/dist/index.js";
import type { Crew } from "./crew.ts";
import { type FaultName, FAULTS, type Scene } from "./faults.ts";
import { type Phase, type Sighting, workInHand } from "./sightings.ts";

export interface Strike {
  readonly fault: FaultName;
  readonly phase: Phase;
}

const LOOK_MS = 10;
const BACKUP_ODDS = 5;

/** One attempt in so many is struck. Reports are many, and would otherwise draw most of the faults. */
const ODDS: Record<Phase, number> = {
  intake: 6,
  edit: 4,
  posting: 2,
  "payment run": 1,
  close: 1,
  "weekly run": 2,
  reports: 8,
};

const attemptOf = ({ claim, startedAt }: Sighting) => `${claim} ${startedAt}`;

/** Watches for work in hand, and strikes it. Each kind of fault comes once before any comes again. */
export function saboteur(scene: Scene, { workers }: Crew, kinds: readonly FaultName[]) {
  const { runtime, dice } = scene;
  const strikes: Strike[] = [];
  const considered = new Set<string>();
  const frozen = new Set<Child>();
  let deck: readonly FaultName[] = [];

  function thaw(worker: Child): void {
    frozen.delete(worker);
    worker.process.kill("SIGCONT");
  }

  /** The worker is held still and looked at again, so that a fault is counted where it truly landed. */
  async function strike(name: string, worker: Child): Promise<void> {
    let stillFor = 0;
    frozen.add(worker);
    worker.process.kill("SIGSTOP");
    try {
      const caught = (await workInHand(runtime.db)).find((work) => work.worker === name);
      if (!caught) return;
      if (deck.length === 0) deck = kinds;
      const fault = dice.pick(deck);
      // So a restore may bring back any moment of the work.
      if (fault !== "restore" && kinds.includes("restore") && dice.oneIn(BACKUP_ODDS))
        await scene.administrator.backUp();
      stillFor = (await FAULTS[fault](scene, worker)) ?? 0;
      deck = deck.filter((other) => other !== fault);
      strikes.push({ fault, phase: caught.phase });
      // A worker that keeps its work may be struck again further on in it.
      considered.delete(attemptOf(caught));
    } finally {
      if (stillFor > 0) setTimeout(thaw, stillFor, worker).unref();
      else thaw(worker);
    }
  }

  async function look(eager: boolean): Promise<void> {
    for (const work of await workInHand(runtime.db)) {
      const worker = workers.get(work.worker);
      if (!worker || frozen.has(worker) || considered.has(attemptOf(work))) continue;
      considered.add(attemptOf(work));
      if (!eager && !dice.oneIn(ODDS[work.phase])) continue;
      if (!eager) await sleep(dice.below(dice.pick([5, 30, 150])));
      return strike(work.worker, worker);
    }
  }

  return {
    strikes,
    /** Strikes until the work ends, the books are restored, or there have been `total` faults in all. If `eager`, it passes up no chance. */
    async during(work: Promise<void>, total: number, eager: boolean): Promise<"done" | "restored"> {
      const before = strikes.length;
      const ended = work.then(
        () => true,
        () => true,
      );
      while (strikes.length < total && !(await Promise.race([ended, sleep(LOOK_MS, false)]))) {
        await look(eager).catch((error: unknown) => {
          if (!isInfrastructureFault(error)) throw error;
        });
        if (strikes.length > before && strikes.at(-1)?.fault === "restore")
          return ended.then(() => "restored");
      }
      await work;
      return "done";
    },
    thawAll: () => [...frozen].forEach(thaw),
  };
}

import { type Agency, withAgency } from "./agency.ts";
import { THIS_BUILD } from "./builds.ts";
import { megabytes, seconds, show, whole } from "./figures.ts";
import { processorSeconds } from "./processor-time.ts";
import { type Clerk, SHAPES, type Shape, startUp } from "./shape-stories.ts";
import { FIRST_DAY, fund } from "./workload.ts";

// Each shape is run at two sizes, on new books, and each of its steps is compared with itself.

const MOST_TIMES = 12;
const MOST_BYTES = 500e6;

/** Start-up varies by about this share of itself, so less work than that cannot be measured. */
const NOISE = 0.25;

interface Cost {
  readonly command: string;
  readonly seconds: number;
  readonly peakBytes: number;
}

function clerkOf(agency: Agency, costs: Map<string, Cost>): Clerk {
  let files = 0;
  const run: Clerk["run"] = async (step, words, status = 0) => {
    const [command = ""] = words;
    const dated = ["process", "run", "recycle"].includes(command) ? ["--date", FIRST_DAY] : [];
    const before = await processorSeconds(agency);
    const { peakBytes } = await agency.run([...words, ...dated], status);
    const used = (await processorSeconds(agency)) - before;
    if (step) costs.set(step, { command, seconds: used, peakBytes });
  };
  const write: Clerk["write"] = (content) => agency.write(`${++files}.csv`, content);
  return {
    run,
    write,
    send: async (step, content, status) => run(step, ["process", await write(content)], status),
  };
}

function measure(story: Shape["story"], size: number): Promise<Map<string, Cost>> {
  return withAgency(THIS_BUILD, async (agency) => {
    const costs = new Map<string, Cost>();
    await fund(agency, 1);
    await story(clerkOf(agency, costs), size);
    return costs;
  });
}

/** Says whether every step of these shapes kept within the bounds. */
export async function shapes(names: readonly string[]): Promise<boolean> {
  const least = new Map<string, number>();
  for (const { command, seconds: used } of (await measure(startUp, 1)).values())
    least.set(command, Math.min(used, least.get(command) ?? Infinity));
  show("Start-up", [...least].map(([command, used]) => `${command} ${seconds(used)}`).join(", "));

  let allMet = true;
  for (const [name, { varies, size, story }] of Object.entries(SHAPES)) {
    if (!names.includes(name)) continue;
    const [small, large] = [await measure(story, size), await measure(story, size * 10)];
    show(`${name}: ${varies}`, `${whole(size)} and ${whole(size * 10)}`);
    for (const [step, { command, seconds: used, peakBytes }] of large) {
      const start = least.get(command) ?? least.get("process") ?? 0;
      const before = Math.max((small.get(step)?.seconds ?? 0) - start, start * NOISE);
      const after = Math.max(used - start, start * NOISE);
      const met = after <= before * MOST_TIMES && peakBytes < MOST_BYTES;
      allMet &&= met;
      const times = `${(after / before).toFixed(1)} times`;
      show(
        `  ${step}`,
        `${seconds(before)} and ${seconds(after)}, ${times}, ${megabytes(peakBytes)}${met ? "" : ", MISSED"}`,
      );
    }
  }
  return allMet;
}

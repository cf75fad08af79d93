import { type AgencyCommand, type AgencyResult, pas } from "@fundline/pas";
import { readAgency, type Runtime } from "@fundline/platform";
import { type Agency, agencyProblem, CONTROL_NAMES, CONTROLS, UserError } from "@fundline/shared";
import { ACCEPTED, type ExitStatus, FAILED, REFUSED } from "../exit-status.ts";
import { senderFor, withRuntime } from "../home.ts";
import { awaiting, carryOut } from "../orders.ts";
import { complain, print, printJson } from "../terminal.ts";
import { readingBooks } from "./reading-books.ts";

interface AgencyOptions {
  readonly station?: string;
  readonly inputSystem?: string;
  readonly json?: boolean;
}

export function init(
  options: AgencyOptions & { readonly agency: string; readonly onePerson?: boolean },
): Promise<ExitStatus> {
  const { agency: name, station, inputSystem, onePerson } = options;
  const change = {
    name: name.trim(),
    station,
    inputSystem,
    "two-person": onePerson ? "off" : "on",
    "yearly-apportionment": "on",
  } as const;
  return changeAndShow({ type: "init", change }, (agency) => showAgency(agency, options.json));
}

export function agency(options: AgencyOptions & { readonly name?: string }): Promise<ExitStatus> {
  const { name, station, inputSystem, json } = options;
  const change = { name: name?.trim(), station, inputSystem };
  const show = (known: Agency) => showAgency(known, json);
  return (name ?? station ?? inputSystem) === undefined
    ? onlyShow(show)
    : changeAndShow({ type: "change-agency", change }, show);
}

export function controls(
  name: string | undefined,
  state: string | undefined,
  { json }: AgencyOptions,
): Promise<ExitStatus> {
  const show = (known: Agency) => showControls(known, json);
  if (name === undefined) return onlyShow(show);
  const control = CONTROL_NAMES.find((known) => known === name.toLowerCase());
  if (!control)
    throw new UserError(`there is no control "${name}"; there are ${CONTROL_NAMES.join(", ")}`);
  const wanted = state?.toLowerCase();
  if (wanted !== "on" && wanted !== "off")
    throw new UserError(`say whether ${control} is on or off`);
  return changeAndShow({ type: "change-agency", change: { [control]: wanted } }, show);
}

async function onlyShow(show: (agency: Agency) => Promise<void>): Promise<ExitStatus> {
  await readingBooks(async ({ db }) => show(await readAgency(db)));
  return ACCEPTED;
}

function changeAndShow(
  command: AgencyCommand,
  show: (agency: Agency) => Promise<void>,
): Promise<ExitStatus> {
  const problem = agencyProblem(command.change);
  if (problem) throw new UserError(problem);
  return withRuntime(async (runtime) => {
    const status = await changeAgency(runtime, command);
    if (status === ACCEPTED) await show(await readAgency(runtime.db));
    return status;
  });
}

/** Has the writer make the change, and says so if it would not. */
export async function changeAgency(runtime: Runtime, command: AgencyCommand): Promise<ExitStatus> {
  const order = { system: pas.name, command };
  const result = await carryOut<AgencyResult>(runtime, senderFor({}, runtime.settings), order);
  if (!result) return FAILED;
  const { refusal, awaits } = result;
  if (refusal) complain(refusal);
  if (awaits) complain(awaiting(awaits));
  return refusal ? REFUSED : ACCEPTED;
}

const stateOf = ({ controls: on }: Agency, control: (typeof CONTROL_NAMES)[number]) =>
  on.has(control) ? "on" : "off";

async function showAgency(known: Agency, json: boolean | undefined): Promise<void> {
  const { name = null, station = null, inputSystem = null } = known;
  const states = CONTROL_NAMES.map((control) => [control, stateOf(known, control)] as const);
  if (json)
    return printJson([{ name, station, inputSystem, controls: Object.fromEntries(states) }]);
  const lines = [
    ["agency", name ?? "not named"],
    ["station", station ?? "not given"],
    ...(inputSystem ? [["input system", inputSystem]] : []),
    ...states,
  ];
  await print(...lines.map(([label = "", value]) => `${label.padEnd(22)}${value}`));
}

function showControls(known: Agency, json: boolean | undefined): Promise<void> {
  const rows = CONTROL_NAMES.map((control) => ({
    control,
    state: stateOf(known, control),
    about: CONTROLS[control],
  }));
  return json
    ? printJson(rows)
    : print(
        ...rows.map(
          ({ control, state, about }) => `${control.padEnd(22)}${state.padEnd(5)}${about}`,
        ),
      );
}

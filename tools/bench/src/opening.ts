import { megabytes, type Scenario, seconds, show, whole } from "./figures.ts";

const PAYEE = "1 Main Street,Springfield,IL,62701,123456780";

/** An agency moves in: awards with their payees, over forty funds and a hundred areas. */
export const opening: Scenario = async (agency, { cards }) => {
  const count = (cards * 16) / 1000;
  const fundOf = (n: number) => `086-${2020 + (n % 5)}/${2022 + (n % 5)}-0${161 + (n % 8)}-000`;
  const twoDigits = (n: number) => `${1 + (n % 10)}`.padStart(2, "0");
  const funds = await agency.write("funds.csv", [
    "fund,unobligated\n",
    ...Array.from({ length: 40 }, (_, n) => `${fundOf(n)},1000000.00\n`),
  ]);
  const awards = await agency.write("awards.csv", [
    "fund,program,region,area,project,obligated,disbursed,fain,name,address,city,state,zip,routing,bank_account\n",
    ...Array.from({ length: count }, (_, n) => {
      const office = `${twoDigits(n)},${twoDigits(Math.floor(n / 40))}`;
      return `${fundOf(n)},PROG${n % 8},${office},GRANT-${n},${50_000 + n}.00,${n}.50,F${n},Grantee ${n},${PAYEE},${100_000 + n}\n`;
    }),
  ]);
  await agency.run(["migrate"]);
  const open = ["open", "--funds", funds, "--awards", awards, "--as-of", "2024-09-30", "--create"];
  for (const [name, words] of [
    [`A trial of ${whole(count)} awards`, open],
    ["  the final run", [...open, "--final"]],
  ] as const) {
    const { seconds: elapsed, processorSeconds, peakBytes } = await agency.run(words);
    show(
      name,
      `${seconds(elapsed)}, processor ${seconds(processorSeconds)}, ${megabytes(peakBytes)}`,
    );
  }
};

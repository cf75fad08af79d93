import { readFileSync } from "node:fs";
import { variables } from "@fundline/platform";
import { expect, test } from "vitest";

const read = (name) => readFileSync(new URL(`../../../../${name}`, import.meta.url), "utf8");
const compose = read("docker-compose.yml");

test("docker-compose.yml hands on every setting but the embedded database's", () => {
  const left = Object.keys(variables.shape).filter((name) => !compose.includes(` ${name}: `));
  expect(left).toEqual(["FUNDLINE_POSTGRES_BIN"]);
});

test("docker-compose.yml reads everything in .env.example", () => {
  const names = read(".env.example").match(/^\w+(?==)/gm);
  expect(names.filter((name) => !compose.includes(`\${${name}:`))).toEqual([]);
});

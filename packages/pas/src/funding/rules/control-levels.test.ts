import { describe, expect, test } from "vitest";
import { agency, AREA, funding, MEDIA } from "../../scenario.fixture.ts";

describe.each(MEDIA)("on %s", (medium) => {
  const drawingOn = (control, steps, other = control) =>
    agency({
      medium,
      program: { control },
      tables: { programs: [{ program: "ESG", control: other }] },
    }).given(funding("1000").slice(0, steps));

  test("a region's areas share its assignment, with no subassignment", () => {
    const books = drawingOn("assignment", 5).follows(`
      126N 600                        | posts
      126N 400.01 project=P2 area=02  | refused 027 039
      126N 300 project=P2 area=02     | posts
      126N 1 project=P3 region=06     | refused 014
      080R 100.01                     | refused 012
      080R 100                        | posts`);
    expect(books.balances(AREA)).toEqual({ prevalidated: "600.00", reserved: "600.00" });
    expect(books.ledger()).toMatchObject({ 461000: "-100.00", 470000: "-900.00" });
  });

  test("a program's regions share its allotment", () => {
    drawingOn("program", 4).follows(`
      126N 600                          | posts
      126N 400.01 project=P2 region=06  | refused 028 040
      126N 1 project=P2 program=ESG     | refused 002
      126NX 401 project=P2              | refused 028 040
      040R 400.01                       | refused 012
      126RF 100                         | posts
      040R 500                          | posts`);
  });

  test("like programs share an allotment, and one cannot take back what another used", () => {
    drawingOn("allotment", 3).follows(`
      040 300                   | posts
      040 700 program=ESG       | posts
      126N 900                  | posts
      126N 100.01 program=ESG   | refused 029 041
      040R 100.01 program=ESG   | refused 012
      040R 100 program=ESG      | posts`);
  });

  test("a program with tighter control keeps its part of an allotment", () => {
    drawingOn("allotment", 3, "subassignment").follows(`
      040 300              | posts
      040 700 program=ESG  | posts
      126N 300.01          | refused 029 041
      126N 300             | posts`);
  });

  test("what is drawn straight from the apportionment cannot also be allotted", () => {
    drawingOn("apportionment", 3, "subassignment").follows(`
      040 300 program=ESG     | posts
      126N 700.01             | refused 030 042
      126N 600                | posts
      040 100.01 program=ESG  | refused 010
      030R 100.01             | refused 012
      032 100.01              | refused 012
      040 100 program=ESG     | posts`);
  });

  test("an apportionment of money not yet received cannot be drawn on", () => {
    drawingOn("apportionment", 0).follows(`
      024 500    | posts
      030 500    | posts
      126N 1     | refused 030 042
      025 200    | posts
      126N 200   | posts
      025R 0.01  | refused 012`);
  });
});

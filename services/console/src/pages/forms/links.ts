import type { inquiries } from "@fundline/pas";
import { link, type Query } from "../../markup/links.ts";
import { projectLink } from "../projects/projects.ts";

export const FUND_FORM_TITLES = { award: "Award a grant", distribute: "Distribute funds" };

export const grantFormLink = (
  key: inquiries.ProjectKey,
  form: inquiries.GrantFormName,
  answers?: Query,
) => link(`${projectLink(key)}/forms/${form}`, answers);

export const fundFormLink = (
  { fund, program }: inquiries.SourceKey,
  form: inquiries.FundFormName,
  answers?: Query,
) => link(`/funds/${fund}/${program}/forms/${form}`, answers);

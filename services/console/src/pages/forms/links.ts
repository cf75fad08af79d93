import type { inquiries } from "@fundline/pas";
import { link, type Query } from "../../markup/links.ts";
import { projectLink } from "../projects/projects.ts";

export const FUND_FORM_TITLES = { award: "Award a grant", distribute: "Distribute funds" };

export const grantFormLink = (key: inquiries.ProjectKey, form: inquiries.GrantFormName) =>
  `${projectLink(key)}/forms/${form}`;

export const fundFormLink = (
  { fund, program }: inquiries.SourceKey,
  form: inquiries.FundFormName,
  answers?: Query,
) => link(`/funds/${fund}/${program}/forms/${form}`, answers);

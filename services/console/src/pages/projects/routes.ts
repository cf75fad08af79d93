import { inquiries } from "@fundline/pas";
import { z } from "zod";
import { may } from "../../access/visitor.ts";
import { evidenceOf, withdraw, withdrawal } from "../../api/attachments.ts";
import { formsOfGrant } from "../../api/forms.ts";
import {
  openProject,
  PROJECT_PATH,
  projectKey,
  projectSearch,
  searchProjects,
} from "../../api/projects.ts";
import { type App, type Console, page } from "../../app.ts";
import { byId, paging } from "../../schemas.ts";
import { redirectWith, sendPage } from "../send.ts";
import { projectPage } from "./project.ts";
import { projectLink, projectsPage } from "./projects.ts";

export function projectPages(app: App, site: Console): void {
  const { db } = site.runtime;

  app.get(
    "/projects",
    page("read", { querystring: projectSearch }),
    async ({ visitor, query }, reply) =>
      sendPage(site, reply, projectsPage(query, await searchProjects(db, visitor, query))),
  );

  app.get(
    PROJECT_PATH,
    page("read", { params: projectKey, querystring: z.object(paging) }),
    async (request, reply) => {
      const { visitor, tables, params, query } = request;
      const opened = await openProject(db, request, params, query);
      const forms = may(visitor, "submit") ? await formsOfGrant(site, request, opened.project) : [];
      const beside = { forms, evidence: await evidenceOf(db, opened.project) };
      return sendPage(site, reply, projectPage(visitor, tables, query, opened, beside));
    },
  );

  app.post(
    "/attachments/:id/withdraw",
    page("submit", { params: byId, body: withdrawal }),
    async ({ visitor, params, body }, reply) => {
      const { subject, name } = await withdraw(site, visitor, params.id, body.reason);
      const grant = projectLink(inquiries.grantOfSubject(subject));
      return redirectWith(site, reply, grant, "success", `${name} is withdrawn.`);
    },
  );
}

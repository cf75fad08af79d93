import { z } from "zod";
import { may } from "../../access/visitor.ts";
import { formsOfGrant } from "../../api/forms.ts";
import {
  openProject,
  PROJECT_PATH,
  projectKey,
  projectSearch,
  searchProjects,
} from "../../api/projects.ts";
import { type App, type Console, page } from "../../app.ts";
import { paging } from "../../schemas.ts";
import { sendPage } from "../send.ts";
import { projectPage } from "./project.ts";
import { projectsPage } from "./projects.ts";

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
      return sendPage(site, reply, projectPage(visitor, tables, query, opened, forms));
    },
  );
}

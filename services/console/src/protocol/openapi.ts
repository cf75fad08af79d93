import { jsonSchemaTransform } from "fastify-type-provider-zod";
import { z } from "zod";
import { ERROR_CODES } from "../app.ts";
import { keyHeader } from "../schemas.ts";

const fault = z.object({
  error: z.string(),
  code: z.enum(ERROR_CODES),
  field: z.string().nullable().describe("The parameter at fault, such as `corrections.0.batch`"),
});

/** A route's own schema, and what holds for every route. */
export const describeRoute: typeof jsonSchemaTransform = (described) => {
  const { url, schema = {}, route } = described;
  if (!url.startsWith("/api/")) return { url, schema: { hide: true } };
  const isChange = ![route.method].flat().includes("GET");
  const answers = schema.response ?? { 200: z.unknown() };
  return jsonSchemaTransform({
    ...described,
    schema: {
      ...(isChange && { headers: keyHeader }),
      ...schema,
      response: { ...answers, default: fault },
    },
  });
};

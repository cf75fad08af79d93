import type { Settings } from "@fundline/platform";
import { field, hiddenFields } from "../../markup/forms.ts";
import { html } from "../../markup/html.ts";
import type { Page } from "../../markup/layout.ts";
import { link } from "../../markup/links.ts";
import { alert } from "../../markup/messages.ts";

export function signInPage(
  { oidc, passwords }: Settings,
  next: string,
  name = "",
  problem?: string,
): Page {
  const fields = [
    field({
      name: "name",
      label: "User name",
      value: name,
      required: true,
      autocomplete: "username",
    }),
    field({ name: "password", type: "password", required: true, autocomplete: "current-password" }),
  ];
  const byAgency = html`
    <p>
      <a class="button" href="${link("/sign-in/agency", { next })}">Sign in through your agency</a>
    </p>
  `;
  const byPassword = html`
    ${oidc.issuer && html`<p class="hint">Or with a password:</p>`}
    <form method="post" action="/sign-in" class="stacked">
      ${hiddenFields({ next })} ${fields}
      <button class="${oidc.issuer && "outline"}">Sign in</button>
    </form>
    <p class="hint">
      If you have no password or have lost it, ask for a new link from
      <code>fundline users invite</code>.
    </p>
  `;
  return {
    title: "Sign in",
    content: [problem && alert("error", problem), oidc.issuer && byAgency, passwords && byPassword],
  };
}

import { field, hiddenFields } from "../../markup/forms.ts";
import { html } from "../../markup/html.ts";
import type { Page } from "../../markup/layout.ts";
import { alert } from "../../markup/messages.ts";

export function signInPage(next: string, name = "", problem?: string): Page {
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
  return {
    title: "Sign in",
    content: html`
      ${problem && alert("error", problem)}
      <form method="post" action="/sign-in" class="stacked">
        ${hiddenFields({ next })} ${fields}
        <button>Sign in</button>
      </form>
      <p class="hint">
        If you have no password or have lost it, ask for a new link from
        <code>fundline users invite</code>.
      </p>
    `,
  };
}

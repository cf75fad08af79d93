// Every page works without this script, except for uploading.

const csrf = document.querySelector('meta[name="csrf"]').content;

/** Behind a proxy, the console may stand under a path. */
const base = new URL("..", import.meta.url).pathname;

function enableUpload(form) {
  const progress = form.querySelector("progress");
  const result = form.querySelector(".result");
  const button = form.querySelector("button");
  const fail = (text) => {
    result.className = "result alert error";
    result.textContent = text;
    progress.hidden = true;
    button.disabled = false;
  };
  // The key outlives a failed attempt, so that trying again cannot send the file twice.
  let key;
  form.addEventListener("change", () => (key = undefined));

  form.addEventListener("submit", (event) => {
    event.preventDefault();
    const [file] = form.elements.file.files;
    if (file.size > Number(form.dataset.most)) return fail("That file is too large.");
    key ??= crypto.getRandomValues(new Uint32Array(4)).join("-");
    const request = new XMLHttpRequest();
    const query = new URLSearchParams(new FormData(form));
    query.delete("file");
    query.set("name", file.name);
    request.open("POST", `${form.getAttribute("action") ?? `${base}api/files`}?${query}`);
    request.responseType = "json";
    request.setRequestHeader("content-type", "application/octet-stream");
    request.setRequestHeader("x-csrf-token", csrf);
    request.setRequestHeader("idempotency-key", key);
    request.upload.addEventListener(
      "progress",
      ({ loaded, total }) => (progress.value = loaded / total),
    );
    request.addEventListener("error", () => fail("The upload was cut off. Try again."));
    request.addEventListener("load", () => {
      if (request.status === 202) location.assign(`${base}files/${request.response.id}`);
      else if (request.status === 201) location.reload();
      else fail(request.response?.error ?? "The upload failed.");
    });
    progress.hidden = false;
    button.disabled = true;
    request.send(file);
  });
}

const inBase64 = (file) =>
  new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.addEventListener("load", () => resolve(reader.result.replace(/^[^,]*,?/, "")));
    reader.addEventListener("error", () => reject(reader.error));
    reader.readAsDataURL(file);
  });

/** Sends each chosen spreadsheet inside the form. */
function enableSheets(form) {
  form.addEventListener("submit", async (event) => {
    event.preventDefault();
    for (const { dataset, files } of form.querySelectorAll("[data-sheet]")) {
      form.elements[dataset.sheet].value = await inBase64(files[0]);
      form.elements[`${dataset.sheet}_name`].value = files[0].name;
    }
    form.submit();
  });
}

/** Fetches the page again while its work is running, and swaps in the part that changes. */
async function keepLive() {
  for (
    let live = document.getElementById("live");
    live?.dataset.running === "true";
    live = document.getElementById("live")
  ) {
    await new Promise((resolve) => setTimeout(resolve, 400));
    const text = await fetch(location.href).then(
      (response) => response.text(),
      () => "",
    );
    const fresh = new DOMParser().parseFromString(text, "text/html").getElementById("live");
    if (fresh) live.replaceWith(fresh);
    else if (text) return;
  }
}

function enablePreview(form) {
  const preview = document.getElementById(form.dataset.preview);
  let timer;
  let latest;
  form.addEventListener("input", () => {
    clearTimeout(timer);
    latest = undefined;
    timer = setTimeout(async () => {
      const asked = (latest = fetch(`${base}recycle/preview`, {
        method: "POST",
        body: new URLSearchParams(new FormData(form)),
      }));
      const response = await asked.catch(() => undefined);
      const markup = response?.ok && !response.redirected ? await response.text() : "";
      if (asked === latest) preview.innerHTML = markup;
    }, 250);
  });
}

/** Reviews a form in place, so that the back button has no sent form to return to. */
function enableReview(form) {
  let edits = 0;
  form.addEventListener("input", () => {
    edits++;
    if (form.dataset.state === "reviewed") form.dataset.state = "blank";
  });
  form.addEventListener("submit", async (event) => {
    if (event.submitter?.name === "shown") return;
    event.preventDefault();
    const asked = ++edits;
    const body = new URLSearchParams(new FormData(form));
    const text = await fetch(form.action, { method: "POST", body, redirect: "manual" }).then(
      (response) => response.text(),
      () => "",
    );
    if (asked !== edits) return;
    const fresh = new DOMParser().parseFromString(text, "text/html").getElementById("task");
    // Anything else, such as a session that has ended, is for the browser to show.
    if (!fresh) return form.submit();
    form.replaceWith(fresh);
    enableReview(fresh);
    document.getElementById("review").focus();
  });
}

function enableWorkbenchKeys() {
  const items = [...document.querySelectorAll("a.item")];
  const at = items.findIndex((item) => item.getAttribute("aria-current") === "true");
  const queue = document.querySelector(".queue .scroll");
  const row = items[at]?.closest("tr");
  if (row) queue.scrollTop = row.offsetTop - queue.clientHeight / 2;
  document.querySelector("[data-all]")?.addEventListener("change", ({ target }) => {
    for (const box of document.querySelectorAll('input[type="checkbox"][name="target"]'))
      box.checked = target.checked;
  });
  document.addEventListener("keydown", (event) => {
    if (event.key === "Escape") event.target.blur();
    if (
      event.target.matches("input:not([type=checkbox]), select") ||
      event.ctrlKey ||
      event.metaKey ||
      event.altKey
    )
      return;
    if (event.key === "j") (items[at + 1] ?? document.querySelector('[rel="next"]'))?.click();
    if (event.key === "k") (items[at - 1] ?? document.querySelector('[rel="prev"]'))?.click();
    if (event.key !== "e") return;
    event.preventDefault();
    const input =
      document.querySelector("#correction [aria-invalid]") ??
      document.querySelector("[data-preview] [aria-invalid]") ??
      document.querySelector("#correction .field input");
    input?.focus();
    input?.select();
  });
}

document.querySelectorAll("#upload, #attach").forEach(enableUpload);
document.querySelectorAll("[data-sheets]").forEach(enableSheets);
document.querySelectorAll("#task").forEach(enableReview);
document.querySelectorAll("[data-preview]").forEach(enablePreview);
for (const button of document.querySelectorAll("[data-confirm]"))
  button.addEventListener(
    "click",
    (event) => confirm(button.dataset.confirm) || event.preventDefault(),
  );
if (document.querySelector(".workbench")) enableWorkbenchKeys();
await keepLive();

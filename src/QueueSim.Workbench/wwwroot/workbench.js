// What the server asks of a tab, and the keys that work everywhere in it.
import * as boxes from "./boxes.js";
import { play } from "./player.js";

const memoryKey = "memory " + document.baseURI;
let server = null;
let hasEdits = false;
let isKept = true;
let latest = sessionStorage.getItem(memoryKey);

window.workbench = {
  play,
  recall: () => sessionStorage.getItem(memoryKey),

  keep(memory, edits) {
    [latest, hasEdits] = [memory, edits];
    try {
      sessionStorage.setItem(memoryKey, memory);
      isKept = true;
    } catch {
      isKept = false;
    }
  },

  listen(listener) {
    server = listener;
    boxes.connect(listener);
  },

  // The field itself, or else the nearest one round it.
  focusField(path) {
    const fields = new Map(
      [...document.querySelectorAll("[data-field]")].map((f) => [key(JSON.parse(f.dataset.field)), f]),
    );
    const steps = JSON.parse(path);
    while (steps.length > 0 && !fields.has(key(steps))) steps.pop();
    const field = fields.get(key(steps)) ?? document.querySelector(".fields");
    (field.querySelector(":scope > .row input") ?? field.querySelector("input, select, button"))?.focus({
      preventScroll: true,
    });
    field.scrollIntoView({ block: field.offsetHeight > innerHeight / 2 ? "start" : "nearest" });
  },

  focusLine(line) {
    const area = document.querySelector(".json textarea");
    const lines = area.value.split("\n");
    const start = lines.slice(0, line - 1).reduce((sum, text) => sum + text.length + 1, 0);
    area.focus();
    area.setSelectionRange(start, start + (lines[line - 1] ?? "").length);
    area.scrollTop = (area.scrollHeight * (line - 5)) / lines.length;
  },

  download: async (name, stream) => offer(name, await stream.arrayBuffer()),
};

function offer(name, content) {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(new Blob([content]));
  link.download = name;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

// A server that is started again has another token, so this tab may never reach one.
for (const button of document.querySelectorAll("[data-rescue]")) {
  button.addEventListener("click", () => {
    const draft = JSON.parse(latest ?? "{}").Draft;
    if (draft) offer(draft.File.split(/[/\\]/).pop(), boxes.unsentJson() ?? draft.Text);
  });
}

// Another tab or program may change the scenario's file or its data.
setInterval(() => document.hidden || server?.invokeMethodAsync("LookAtDisk").catch(() => {}), 1000);

const key = (steps) => JSON.stringify(steps.map((step) => step.trim().toLowerCase()));

function shortcutOf(event) {
  if (!(event.ctrlKey || event.metaKey) || event.altKey || document.querySelector("dialog")) return null;
  const letter = event.key.toLowerCase();
  if (letter === "s") return "save";

  // A box that is no part of the scenario keeps the browser's own undo.
  if (event.target.matches("input:not([data-box], [type=checkbox], [type=range])")) return null;
  return letter === "y" || (letter === "z" && event.shiftKey) ? "redo" : letter === "z" ? "undo" : null;
}

document.addEventListener("keydown", (event) => {
  const shortcut = shortcutOf(event);
  if (shortcut) {
    event.preventDefault();
    boxes.noteActive();
    boxes.flush().then(() => server?.invokeMethodAsync("Shortcut", shortcut));
  } else if (event.target.matches("[role=tab]") && ["ArrowLeft", "ArrowRight"].includes(event.key)) {
    const tabs = [...event.target.parentElement.children];
    const next = tabs.at((tabs.indexOf(event.target) + (event.key === "ArrowLeft" ? -1 : 1)) % tabs.length);
    next.focus();
    next.click();
  } else if (event.target.matches("g[role=button]") && ["Enter", " "].includes(event.key)) {
    event.preventDefault();
    event.target.dispatchEvent(new MouseEvent("click", { bubbles: true }));
  }
});

// A field's help has a place of its own, so that nothing moves when it shows.
for (const name of ["focusin", "mouseover"]) {
  document.addEventListener(name, (event) => {
    const help = (event.target.closest?.("[data-help]") ?? document.activeElement.closest("[data-help]"))?.dataset.help;
    document.getElementById("help")?.replaceChildren(help ?? "");
  });
}

// When the control that has the focus goes, the focus stays near where it was.
let around = [];
document.addEventListener("focusin", (event) => (around = event.composedPath()));

new MutationObserver((changes) => {
  if (around[0]?.isConnected === false && document.activeElement === document.body) {
    const controls = around.flatMap((part) => (part.isConnected ? [...part.querySelectorAll("button:enabled")] : []));
    controls.find((button) => button.checkVisibility() && !button.matches(".icon"))?.focus({ preventScroll: true });
  }

  for (const added of changes.flatMap((change) => [...change.addedNodes]).filter((node) => node.isConnected)) {
    if (added.matches?.("dialog")) added.showModal();
    if (added.matches?.(".menu ul")) added.scrollIntoView({ block: "nearest" });
  }
}).observe(document.body, { childList: true, subtree: true });

// Closing a tab drops what it keeps, and a page cannot tell that from a reload.
let isReloading = false;
addEventListener("beforeunload", (event) => {
  if (hasEdits && !(isReloading && isKept)) event.preventDefault();
});

document
  .getElementById("components-reconnect-modal")
  .addEventListener("components-reconnect-state-changed", (event) => {
    const isBack = event.detail.state === "hide";
    for (const part of document.querySelectorAll("header, .screen, .start")) part.inert = !isBack;
    if (isBack) {
      boxes.flush();
    } else if (["rejected", "resume-failed"].includes(event.detail.state)) {
      isReloading = true;
      location.reload();
    }
  });

Blazor.start({
  circuit: {
    configureSignalR: (connection) => connection.configureLogging("error"),
    reconnectionOptions: { maxRetries: Infinity, retryIntervalMilliseconds: (tries) => Math.min(200 * tries, 3000) },
  },
});

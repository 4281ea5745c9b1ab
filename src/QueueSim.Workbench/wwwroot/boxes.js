// The boxes in which a scenario is typed. What the server has not yet taken in is kept in the tab's storage, and is
// sent again after a reload or a lost connection. The server's text comes by data-value, and never replaces such text.

const pause = 150;
const storageKey = "typed " + document.baseURI;
const unsent = new Map(JSON.parse(sessionStorage.getItem(storageKey) ?? "[]"));
let server = null;
let timer = 0;

const idOf = (box) => box.dataset.box + box.dataset.path;

export function connect(listener) {
  server = listener;
  flush();
}

export function flush() {
  clearTimeout(timer);
  return Promise.all([...unsent].map(([id, edit]) => send(id, edit)));
}

// A name or an empty box that has not been left yet.
export function noteActive() {
  const box = document.activeElement;
  if (box?.dataset.box && box.value !== box.dataset.value) note(box);
}

export const unsentJson = () => [...unsent.values()].find(([kind]) => kind === "Json")?.[2];

addEventListener("pagehide", noteActive);

async function send(id, edit) {
  try {
    await server.invokeMethodAsync("Type", ...edit);
  } catch {
    return;
  }

  if (unsent.get(id) === edit) {
    unsent.delete(id);
    store();

    // The box that is being typed in keeps its own spelling until it is left.
    const isTyping = (box) => box === document.activeElement && box.dataset.box !== "Key";
    for (const box of document.querySelectorAll("[data-box]")) if (!isTyping(box)) show(box);
  }
}

function store() {
  try {
    sessionStorage.setItem(storageKey, JSON.stringify([...unsent]));
  } catch {
    // It is still sent.
  }
}

function note(box) {
  unsent.set(idOf(box), [box.dataset.box, box.dataset.path, box.value]);
  store();
}

function show(box) {
  if (!unsent.has(idOf(box)) && box.value !== box.dataset.value) {
    const scrolled = box.scrollTop;
    box.value = box.dataset.value;
    box.scrollTop = scrolled;
  }
}

// A name, or an empty box, counts only once it is left: on the way it would mean something else.
document.addEventListener("input", ({ target: box }) => {
  if (box.dataset.box && box.dataset.box !== "Key" && (box.value.trim() !== "" || box.dataset.box === "Json")) {
    note(box);
    clearTimeout(timer);
    timer = setTimeout(flush, pause);
  }
});

// Before Blazor's own listeners, so that a click on a button comes after the text that was typed before it.
document.addEventListener(
  "change",
  ({ target: box }) => {
    if (box.dataset.box && box.value !== box.dataset.value) note(box);
    flush();
  },
  true,
);

// The arrows step a number by its last digit, or with Shift by ten of those.
document.addEventListener("keydown", (event) => {
  const box = event.target;
  const direction = { ArrowUp: 1, ArrowDown: -1 }[event.key];
  const parts =
    direction && !event.altKey && box.dataset.box === "Value" && /^(\d+)(?:\.(\d+))?(\s*[/a-z]*)$/i.exec(box.value);
  if (parts) {
    const decimals = parts[2]?.length ?? 0;
    const value = parseFloat(box.value) + (direction * (event.shiftKey ? 10 : 1)) / 10 ** decimals;
    box.value = Math.max(0, value).toFixed(decimals) + parts[3];
    event.preventDefault();
    note(box);
    flush();
  }
});

new MutationObserver((changes) => {
  for (const change of changes) {
    if (change.type === "attributes") show(change.target);
    for (const added of change.addedNodes) {
      if (added.dataset?.box) show(added);
      added.querySelectorAll?.("[data-box]").forEach(show);
    }
  }
}).observe(document.body, { subtree: true, childList: true, attributeFilter: ["data-value", "data-path"] });

// Plays one replication on the diagram. It only counts through the states that the server sent.

const dots = 9;
const dotSpacing = 8;
const changesPerSecond = 6;
const speeds = [0.25, 1, 4, 16, 64, 256];

export function play({ places, states, unit, unitSeconds, startSeconds }) {
  const player = document.getElementById("player");
  if (!player) return;
  const [pause, clock, position, speed] = ["pause", "clock", "position", "speed"].map((name) =>
    player.querySelector(`[data-player=${name}]`),
  );
  const nodes = [...document.querySelectorAll("[data-place]")];
  const end = states.at(-1)?.[0] || 1;

  // At the usual speed the eye can follow single customers.
  const usual = (changesPerSecond * end) / Math.max(1, states.length);
  speed.replaceChildren(...speeds.map((factor) => new Option(`${factor}×`, factor, false, factor === 1)));

  let now = 0;
  let next = 0;
  let latest = [];
  let isPaused = false;
  let lastFrame = null;

  function moveTo(time) {
    if (time < now) [next, latest] = [0, []];
    now = Math.min(time, end);
    for (; next < states.length && states[next][0] <= now; next++) latest[states[next][1]] = states[next];
    for (const node of nodes) draw(node, latest[places.indexOf(node.dataset.place)] ?? [0, 0, 0, 0, 0]);
    clock.textContent = timeText(now, usual, unit, unitSeconds, startSeconds);
    position.value = (position.max * now) / end;
    pause.textContent = now === end ? "Again" : isPaused ? "Play" : "Pause";
  }

  function frame(time) {
    if (!player.isConnected) return;

    // A tab that was hidden gets no frames, and should not leap on its return.
    const seconds = Math.min(0.1, (time - (lastFrame ?? time)) / 1000);
    lastFrame = time;
    if (!isPaused && now < end) moveTo(now + seconds * usual * speed.value);
    requestAnimationFrame(frame);
  }

  pause.onclick = () => {
    isPaused = !isPaused && now < end;
    moveTo(now < end ? now : 0);
  };
  position.oninput = () => moveTo((end * position.value) / position.max);
  moveTo(0);
  pause.focus();
  requestAnimationFrame(frame);
}

function draw(node, [, , waiting, busy, unserved]) {
  const write = (part, text) => node.querySelector(part)?.replaceChildren(text);
  write(".busy", `${busy} ${node.matches(".pools") ? "in use" : "busy"}`);
  write(".waiting", waiting || "");
  write(".unserved", unserved ? `${unserved} gone` : "");
  node.querySelector(".line")?.setAttribute("d", "M0,0" + `h0m${dotSpacing},0`.repeat(Math.min(waiting, dots)));
}

function timeText(time, usual, unit, unitSeconds, startSeconds) {
  if (unitSeconds === null || (usual * unitSeconds < 1 && startSeconds === null)) {
    return `${time.toFixed(Math.min(20, Math.max(0, 1 - Math.floor(Math.log10(usual)))))} ${unit ?? ""}`;
  }

  const seconds = Math.floor((startSeconds ?? 0) + time * unitSeconds);
  const day = Math.floor(seconds / 86400);
  return (day > 0 ? `day ${day + 1}, ` : "") + new Date((seconds % 86400) * 1000).toISOString().slice(11, 19);
}

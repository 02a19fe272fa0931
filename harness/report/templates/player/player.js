// The controls of each player on the page, and its code with the present line lit.
function startPlayer(root) {
  const part = (name) => root.querySelector(`[data-part="${name}"]`);
  const run = new Run(JSON.parse(part("data").textContent));
  const slider = part("slider"), code = part("code");
  const lines = new Map([...code.querySelectorAll("[data-file]")].flatMap((listing) =>
    [...listing.querySelectorAll(".line")].map((line) => [`${listing.dataset.file}:${line.dataset.line}`, line])));
  let timer = null, lit = null;

  const showLine = () => {
    lit?.classList.remove("lit");
    lit = lines.get(`${run.step.file}:${run.step.line}`);
    if (!lit) return;
    lit.classList.add("lit");
    const top = lit.getBoundingClientRect().top - code.getBoundingClientRect().top;
    if (top < 30 || top > code.clientHeight - 50) code.scrollTop += top - code.clientHeight / 2;
  };
  const showWaiting = () => {
    const [count, ...ends] = run.waiting ?? [], arcs = [];
    for (let place = 0; place < ends.length; place += 2) arcs.push(`(${run.names[ends[place]]}, ${run.names[ends[place + 1]]})`);
    const more = count > arcs.length ? ` and ${count - arcs.length} more` : "";
    part("waiting").textContent = run.waiting && run.step.kind !== "end" ? `Arcs that wait: ${arcs.join(" ") || "none"}${more}` : "";
  };
  const showWords = () => {
    const saying = part("saying"), sentence = run.sentence();
    saying.classList.toggle("wrong", run.isAtFault);
    saying.replaceChildren();
    html("p", saying, {}, sentence);
    if (!run.isAtFault) return;
    if (run.fault.text !== sentence) html("strong", html("p", saying), {}, run.fault.text);
    if (run.fault.left.length) html("p", saying, {}, "Still to do:");
    const list = run.fault.left.length && html("ul", saying);
    for (const task of run.fault.left) html("li", list, {}, task);
  };
  const views = [showLine, showWords, boardOf(part("board"), run)];
  const show = (index) => {
    run.goTo(Math.max(0, Math.min(run.last, index)));
    slider.value = run.index;
    part("position").textContent = `Step ${run.index + 1} of ${run.last + 1}`;
    for (const view of views) view();
  };
  const pause = () => {
    clearInterval(timer);
    timer = null;
    part("play").textContent = "Play";
    part("saying").ariaLive = "polite";
  };
  const goTo = (index) => { pause(); show(index); };
  const neighbor = (direction) => {
    let index = run.index + direction;
    const isPassed = () => run.steps[index]?.kind === "line" && index !== run.fault?.step;
    while (!part("lines").checked && isPassed()) index += direction;
    return index;
  };
  const play = () => {
    if (run.index === run.last) show(0);
    clearInterval(timer);
    part("play").textContent = "Pause";
    part("saying").ariaLive = "off";
    timer = setInterval(() => {
      show(neighbor(1));
      if (run.index === run.last || run.isAtFault) pause();
    }, Number(part("speed").value));
  };
  const actions = {
    first: () => goTo(0),
    back: () => goTo(neighbor(-1)),
    play: () => (timer ? pause() : play()),
    next: () => goTo(neighbor(1)),
    last: () => goTo(run.last),
    fault: () => run.fault && goTo(run.fault.step),
  };
  const keys = { Home: "first", ArrowLeft: "back", " ": "play", ArrowRight: "next", End: "last", b: "fault" };

  if (run.steps.some((step) => step.waiting[0] > 0)) views.push(showWaiting);
  else part("waiting").remove();
  if (run.mode === "search") views.push(treeOf(part("history"), run, goTo));
  if (run.mode === "local") views.push(chartOf(part("history"), run));
  for (const [name, action] of Object.entries(actions)) part(name)?.addEventListener("click", action);
  root.addEventListener("keydown", (event) => {
    const isTaken = event.target.matches("select") || (event.key === " " && event.target.matches("button, [type=checkbox]"));
    if (!Object.hasOwn(keys, event.key) || isTaken || event.altKey || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    actions[keys[event.key]]();
  });
  slider.max = run.last;
  slider.addEventListener("input", () => goTo(Number(slider.value)));
  part("speed").addEventListener("change", () => timer && play());
  part("lines").checked = run.steps.filter((step) => step.kind !== "line").length < 4;
  root.hidden = false;
  goTo(run.fault?.step ?? 0);
}

const players = document.querySelectorAll(".player");
players.forEach(startPlayer);
if (document.querySelector(".runs")) players[0].focus({ preventScroll: true });

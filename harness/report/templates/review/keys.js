// Each shortcut stands beside its control, as data-key. The pages work without them.
// A form's keys go to the scope that was last entered, and to no other.
const mainScope = document.querySelector('[data-scope="main"]');
let scope = null;
const enter = (next) => {
  scope?.classList.remove("current");
  scope = next;
  scope?.classList.add("current");
};
const reveal = (target) => {
  const details = target.closest("details");
  if (details) details.open = true;
};
const keyed = (key) => {
  const all = [...document.querySelectorAll("[data-key]")].filter((one) => one.dataset.key === key);
  const isShared = (one) => !one.closest("[data-scope]") || "lt".includes(key);
  return all.find((one) => scope?.contains(one)) ?? all.find(isShared);
};
const step = (by) => {
  const members = [...document.querySelectorAll("[data-member]")];
  const at = members.findIndex((one) => one === document.activeElement || scope?.contains(one));
  members[at + by]?.focus();
};

for (const type of ["focusin", "click"]) {
  addEventListener(type, (event) => enter(event.target.closest?.("[data-scope]") ?? scope));
}
enter(mainScope);
// After a save or a refusal, the keys stay with the same student.
const asked = document.querySelector("[data-refused]")
  ?? document.getElementById(decodeURIComponent(location.hash.slice(1)));
if (asked?.closest("[data-scope]")) {
  reveal(asked);
  enter(asked.closest("[data-scope]"));
}

addEventListener("keydown", (event) => {
  const field = event.target.closest("input:not([type=checkbox]), textarea, select");
  if (event.key === "Enter" && (event.ctrlKey || event.metaKey)) {
    event.preventDefault();
    (field?.form ?? scope)?.querySelector("button[name=do]")?.click();
  } else if (event.key === "Escape" && field) {
    field.blur();
  } else if (!field && !event.ctrlKey && !event.metaKey && !event.altKey) {
    if (event.key === "n" || event.key === "p") return step(event.key === "n" ? 1 : -1);
    if (event.key === "w" && mainScope) {
      document.activeElement.blur();
      enter(mainScope);
      return mainScope.scrollIntoView({ block: "nearest" });
    }
    const target = keyed(event.key);
    if (!target) return;
    event.preventDefault();
    reveal(target);
    if (target.matches("a, button, [type=checkbox]")) return target.click();
    target.focus();
    if (target.matches("textarea")) target.setSelectionRange(target.value.length, target.value.length);
    else target.select?.();
  }
});

for (const select of document.querySelectorAll('.mark select[data-key="r"]')) {
  const offered = document.getElementById("offered");
  const fill = () => {
    if (offered && select.length === 1) select.replaceChildren(...offered.cloneNode(true).children);
  };
  select.onfocus = select.onpointerdown = fill;
  select.onchange = () => { if (select.value) select.form.comment.value = select.value; };
}

for (const rubric of document.querySelectorAll(".mark fieldset")) {
  const score = rubric.form.elements.score;
  const show = () => {
    const ticked = [...rubric.querySelectorAll(":checked")].map((box) => +box.dataset.points);
    const sum = ticked.reduce((a, b) => a + b, +rubric.dataset.start + (+score.value.replace(",", ".") || 0));
    const within = +Math.min(Math.max(sum, 0), rubric.dataset.top).toFixed(2);
    rubric.querySelector("output").value = ticked.length && rubric.dataset.start ? `to ${within}` : "";
  };
  // Items make the score, so one that was set outright gives way.
  rubric.addEventListener("input", () => { if (/^\s*[\d.,]/.test(score.value)) score.value = ""; });
  rubric.form.addEventListener("input", show);
  addEventListener("load", show);
}

const commenting = document.getElementById("new-comment");
for (const source of document.querySelectorAll(".source")) {
  source.addEventListener("click", (event) => {
    if (!event.target.matches(".row > button")) return;
    const fields = commenting.querySelector("form").elements;
    fields.file.value = source.dataset.file;
    fields.line.value = event.target.textContent;
    event.target.parentNode.after(commenting);
    fields.comment.focus();
  });
}

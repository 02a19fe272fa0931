// Each shortcut stands beside its control, as data-key. The pages work without them.
addEventListener("keydown", (event) => {
  const field = event.target.closest("input, textarea, select");
  if (event.key === "Enter" && (event.ctrlKey || event.metaKey) && field) {
    event.preventDefault();
    field.form.querySelector("button").click();
  } else if (event.key === "Escape" && field) {
    field.blur();
  } else if (!field && !event.ctrlKey && !event.metaKey && !event.altKey) {
    const members = [...document.querySelectorAll("[data-member]")];
    const current = members.indexOf(event.target.closest(".member")?.querySelector("[data-member]"));
    const step = { n: 1, p: -1 }[event.key];
    const target = step ? members[current + step]
      : [...document.querySelectorAll("[data-key]")].find((one) => one.dataset.key === event.key);
    if (!target) return;
    event.preventDefault();
    if (target.matches("a, button")) return target.click();
    target.focus();
    target.select?.();
    target.closest(".member")?.scrollIntoView({ block: "nearest" });
  }
});
for (const select of document.querySelectorAll(".mark select")) {
  select.onchange = () => { select.form.comment.value = select.value; };
}

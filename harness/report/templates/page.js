// The pages are complete without this script. It adds sorting and filtering.
const table = document.querySelector("table.class");
if (table) {
  const PAGE = 400;  // rows laid out at a time, which keeps a class of thousands quick
  const body = table.tBodies[0], rows = [...body.rows];
  const filter = document.querySelector("#filter"), more = document.querySelector("#more");
  const collator = new Intl.Collator(undefined, { numeric: true });
  let limit = PAGE;
  const refresh = () => {
    const wanted = filter.value.toLowerCase();
    const says = (row) => (row.cells[0].textContent + row.lastElementChild.textContent).toLowerCase();
    const matching = rows.filter((row) => says(row).includes(wanted));
    body.replaceChildren(...matching.slice(0, limit));
    more.hidden = matching.length <= limit;
    more.textContent = `Show all ${matching.length}`;
  };
  const showAll = () => { limit = Infinity; refresh(); };
  for (const heading of table.tHead.rows[0].cells) {
    heading.querySelector("button").onclick = () => {
      const sign = heading.ariaSort === "ascending" ? -1 : 1;
      for (const other of heading.parentNode.cells) other.ariaSort = null;
      heading.ariaSort = sign > 0 ? "ascending" : "descending";
      const text = (row) => row.cells[heading.cellIndex].textContent;
      const number = (row) => (isNaN(parseFloat(text(row))) ? -1 : parseFloat(text(row)));
      rows.sort("text" in heading.dataset
        ? (a, b) => sign * collator.compare(text(a), text(b))
        : (a, b) => sign * (number(a) - number(b)));
      refresh();
    };
  }
  filter.oninput = refresh;
  more.onclick = showAll;
  addEventListener("beforeprint", showAll);
  filter.closest(".controls").hidden = false;
  refresh();
}

addEventListener("beforeprint", () => {
  for (const details of document.querySelectorAll("details")) details.open = true;
});

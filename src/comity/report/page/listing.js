// A table that is searched, filtered, sorted and paged. Text only ever enters it as text nodes.

const PAGE = 15;
const collator = new Intl.Collator("en", { numeric: true });
const counted = (number) => number.toLocaleString("en");

function element(name, properties, ...children) {
  const made = Object.assign(document.createElement(name), properties);
  made.append(...children);
  return made;
}

function compare(first, second, direction) {
  if (first === null || second === null) return (first === null) - (second === null);
  return direction * (typeof first === "string" ? collator.compare(first, second) : first - second);
}

// A row has its `thread` and `tags`. A column has a `name`, its `cell`'s content, perhaps a `style`,
// and a `key` if it can be sorted. Returns the function that draws the view in the address.
function listing(name, { rows, columns, words, threads }) {
  const root = document.getElementById(`${name}-listing`);
  if (!root) return () => {};
  const [search, filter, status, head, body] = ["input", "select", "[role=status]", "thead tr", "tbody"]
    .map((selector) => root.querySelector(selector));
  const steps = [...root.querySelectorAll("[data-step]")];
  const labels = new Map([...filter.options].map((option) => [option.value, option.text]));
  let view;
  let shown;

  const lastPage = () => Math.max(1, Math.ceil(shown.length / PAGE));
  const pageAfter = (step) => Math.min(Math.max((parseInt(view.page, 10) || 1), 1), lastPage()) + Number(step);
  const canStep = (button) => pageAfter(button.dataset.step) >= 1 && pageAfter(button.dataset.step) <= lastPage();

  function select() {
    const matches = searchFor(view.search, threads);
    const wordsOf = (row) => (row.words ??= folded(words(row, labels)));
    shown = rows.filter((row) =>
      (!filter.value || row.tags.includes(filter.value)) && matches(row.thread, () => wordsOf(row)));
    columns.forEach((column, index) => {
      const order = ["ascending", "descending"].find((each) => column.key && view.sort === `${column.name} ${each}`);
      head.children[index].ariaSort = order ?? null;
      if (order) shown.sort((a, b) => compare(column.key(a), column.key(b), order === "ascending" ? 1 : -1));
    });
  }

  function cell(column, row) {
    const made = element("td", { className: column.style ?? "" }, ...column.cell(row));
    made.dataset.label = column.name;
    return made;
  }

  function draw() {
    const start = (pageAfter(0) - 1) * PAGE;
    const page = shown.slice(start, start + PAGE);
    body.replaceChildren(...page.map((row) => element("tr", {}, ...columns.map((column) => cell(column, row)))));
    const range = `${counted(start + 1)}–${counted(start + page.length)} of ${counted(shown.length)}`;
    status.textContent = page.length ? range : "Nothing matches.";
    // A button that is really disabled would drop the keyboard's focus.
    for (const button of steps) button.setAttribute("aria-disabled", !canStep(button));
  }

  function change(changes) {
    view = { ...view, page: "", ...changes };
    select();
    draw();
    keepView(name, view);
  }

  for (const column of columns) {
    const header = element("th", { scope: "col", className: column.style ?? "" });
    const onclick = () => {
      const ascending = header.ariaSort ? header.ariaSort === "descending" : column.style === "text";
      change({ sort: `${column.name} ${ascending ? "ascending" : "descending"}` });
    };
    header.append(column.key ? element("button", { type: "button", onclick }, column.name) : column.name);
    head.append(header);
  }
  for (const button of steps) {
    button.onclick = () => {
      if (!canStep(button)) return;
      view.page = String(pageAfter(button.dataset.step));
      draw();
      keepView(name, view);
      // The new page is read from its first row.
      if (body.getBoundingClientRect().top < 0) root.scrollIntoView();
    };
  }
  search.oninput = filter.onchange = () => change({ search: search.value, filter: filter.value });
  root.hidden = false;

  return () => {
    view = viewOf(name);
    search.value = view.search;
    filter.value = labels.has(view.filter) ? view.filter : "";
    select();
    draw();
  };
}

// Keeps each table's view in the address, as `#audit?audit-filter=effect&audit-page=3`, and the
// open folds in the history, so that a reload, the back button and a bookmark return to them.

function parse(hash) {
  const [section, query = ""] = hash.slice(1).split(/\?(.*)/s);
  return { section, views: new URLSearchParams(query) };
}

const addressOf = ({ section, views }) => `#${section}${String(views) && `?${views}`}`;
const folds = [...document.querySelectorAll("details")];
const openFolds = () => ({ open: folds.map((fold) => fold.open) });

function viewOf(name) {
  const { views } = parse(location.hash);
  const [search, filter, sort, page] = ["search", "filter", "sort", "page"].map((key) => views.get(`${name}-${key}`) ?? "");
  return { search, filter, sort, page };
}

function keepView(name, view) {
  const { views } = parse(location.hash);
  for (const [key, value] of Object.entries(view)) {
    if (value) views.set(`${name}-${key}`, value);
    else views.delete(`${name}-${key}`);
  }
  history.replaceState(openFolds(), "", addressOf({ section: name, views }));
}

function goToSection() {
  const section = document.getElementById(parse(location.hash).section);
  if (!section) return;
  section.tabIndex = -1;
  section.focus({ preventScroll: true });
  section.scrollIntoView();
}

// A link that gives a view replaces that table's. The other table keeps its own.
function followLink(event, draw) {
  const link = event.target.closest("a[href^='#']");
  if (!link || event.ctrlKey || event.metaKey || event.shiftKey) return;
  event.preventDefault();
  const target = parse(link.hash);
  const replaced = link.hash.includes("?") && `${target.section}-`;
  for (const [key, value] of parse(location.hash).views) {
    if (!replaced || !key.startsWith(replaced)) target.views.set(key, value);
  }
  history.pushState(openFolds(), "", addressOf(target));
  draw();
  goToSection();
}

// Where the history has a state, the browser itself goes back to the place.
function followAddress(draw) {
  function arrive() {
    const open = history.state?.open;
    open?.forEach((isOpen, index) => folds[index]?.toggleAttribute("open", isOpen));
    draw();
    if (!open) goToSection();
    history.replaceState(openFolds(), "");
  }
  addEventListener("popstate", arrive);
  addEventListener("click", (event) => followLink(event, draw));
  addEventListener("toggle", () => history.replaceState(openFolds(), ""), true);
  arrive();
}

// The page's two long tables, from the data that `listings.py` wrote.

const ANCHOR = /^[a-z]+(comment-|review-|_r)\d+$/;
const data = JSON.parse(document.getElementById("data").textContent);
const text = (number) => data.texts[number];

const threads = data.threads.map((row) => {
  const [id, title, state, level, incivilityLevel, url, summary, tags, chance, score, active] = row.slice(0, 11).map(text);
  const [comments, breaches, probability, incivility] = row.slice(11);
  return {
    id, title, state, level, incivilityLevel, url, summary, chance, score,
    comments, breaches, probability, incivility, active: active || null, thread: id, tags: tags.split(" "),
  };
});
const threadsById = new Map(threads.map((thread) => [thread.id, thread]));

const records = data.records.map((row) => {
  const [at, kind, thread, comment, detail, tags] = row.map(text);
  return { at, kind, thread, comment, detail, tags: tags.split(" ") };
});

function link(url, words) {
  const label = element("bdi", {}, words);
  return url ? element("a", { href: url, rel: "noreferrer" }, label) : label;
}

function recordsLink(id) {
  const href = `#audit?${new URLSearchParams({ "audit-search": reference(id) })}`;
  return element("a", { href, ariaLabel: `Records of ${reference(id)}` }, "records");
}

function aside(id, words) {
  const parts = [words && element("bdi", {}, words), threadsById.has(id) && recordsLink(id)].filter(Boolean);
  return element("span", { className: "meta" }, ...parts.flatMap((part) => [" · ", part]).slice(1));
}

const badge = (level, figure) => element("span", { className: `badge ${level}` }, `${level} ${figure}`);

const drawThreads = listing("threads", {
  rows: threads,
  threads,
  words: (t, labels) => [reference(t.id), t.title, t.summary, ...t.tags.map((tag) => labels.get(tag) ?? tag)].join(" "),
  columns: [
    {
      name: "Thread",
      style: "text",
      key: (t) => t.title || t.id,
      cell: (t) => [
        link(t.url, t.title || reference(t.id)),
        aside(t.id, t.title ? `${reference(t.id)} · ${t.state}` : t.state),
      ],
    },
    { name: "Forecast", key: (t) => t.probability, cell: (t) => [t.level ? badge(t.level, t.chance) : "–"] },
    {
      name: "Incivility",
      key: (t) => t.incivility,
      cell: (t) => [t.incivilityLevel ? badge(t.incivilityLevel, t.score) : "–"],
    },
    { name: "Possible breaches", style: "figure", key: (t) => t.breaches, cell: (t) => [counted(t.breaches)] },
    { name: "Comments", style: "figure", key: (t) => t.comments, cell: (t) => [counted(t.comments)] },
    { name: "Last comment", style: "figure", key: (t) => t.active, cell: (t) => [t.active ?? "–"] },
  ],
});

function place(record) {
  const url = threadsById.get(record.thread)?.url;
  const anchor = url && !url.includes("#") && ANCHOR.test(record.comment) ? `#${record.comment}` : "";
  return [link(url && url + anchor, reference(record.thread)), aside(record.thread, record.comment)];
}

const drawAudit = listing("audit", {
  rows: records,
  threads,
  words: (r) => [r.at, r.kind, reference(r.thread), r.comment, r.detail, threadsById.get(r.thread)?.title].join(" "),
  columns: [
    { name: "Recorded", cell: (r) => [r.at] },
    { name: "Record", cell: (r) => [r.kind] },
    { name: "Where", style: "text", cell: place },
    { name: "What", style: "text", cell: (r) => [r.detail] },
  ],
});

followAddress(() => {
  drawThreads();
  drawAudit();
});

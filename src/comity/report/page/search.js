// What a search finds. A term is either a reference to one thread, or words that a row must hold.

const THREAD_PAGE = /^\S*?([\w.-]+\/[\w.-]+)\/(?:issues|pull|discussions)\/(\d+)(?:[/?#]\S*)?$/;
const NUMBERED = /^(\S*)#(\d+)$/;

const folded = (words) => words.normalize("NFKD").replace(/\p{M}/gu, "").toLowerCase();

// As a card prints it.
const reference = (id) => (/^\d+$/.test(id) ? `#${id}` : id);

const bareAddress = (url) => folded(url).replace(/^https?:\/\/|\/?[?#].*$|\/$/g, "");

// The ids of the threads that a term refers to, or null if it is an ordinary word.
function threadsNamed(term, threads) {
  const [, repository, number] = THREAD_PAGE.exec(term) ?? NUMBERED.exec(term) ?? [];
  const address = /^https?:\/\//.test(term) && bareAddress(term);
  if (!number && !address) return null;
  const ending = repository ? `/${repository}#${number}` : `#${number}`;
  const isNamed = ({ id, url }) =>
    (number && `/${folded(reference(id))}`.endsWith(ending)) || (address && url && bareAddress(url) === address);
  return new Set(threads.filter(isNamed).map((thread) => thread.id));
}

// A term starts a word, and a number is whole: "lock" does not find "unlock", nor F1 find F10.
function wordPattern(term) {
  const before = /^\d/.test(term) ? "(?<!\\d)" : /^[a-z]/.test(term) ? "(?<![a-z])" : "";
  const after = /\d$/.test(term) ? "(?!\\d)" : "";
  return new RegExp(before + term.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&") + after);
}

// Returns a test of a row's thread id and, only if they are needed, its folded words.
function searchFor(query, threads) {
  const exact = threads.find((thread) => reference(thread.id) === query.trim());
  if (exact) return (id) => id === exact.id;
  const tests = folded(query).split(/\s+/).filter(Boolean).map((term) => {
    const named = threadsNamed(term, threads);
    const pattern = wordPattern(term);
    return named?.size ? (id) => named.has(id) : (id, words) => pattern.test(words());
  });
  return (id, words) => tests.every((test) => test(id, words));
}

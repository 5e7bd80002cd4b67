"""Codes of conduct written for these tests, and a repository that lives in memory."""

import hashlib
from dataclasses import dataclass, field

from comity.conduct.repository import EntryType

WHOLE = """\
# House rules

These rules are for all of us, in the tracker and in the chat.

- Show empathy to newcomers.
- Respect differing opinions.
- Keep your feedback constructive.
- Admit your mistakes.
- Work for the good of the community.
- Do not post sexual jokes.
- Do not insult anyone.
- Do not bully anyone.
- Do not disclose anyone's personal details.
- Act professionally.

Report a problem to conduct@example.org.
"""
PARTIAL = WHOLE.replace("- Admit your mistakes.\n", "")
TEMPLATE = (
    '+++\nversion = "9"\n+++\n\n'
    + WHOLE.replace("conduct@example.org", "[INSERT CONTACT METHOD]").replace(
        "These rules", "## Reach\n\nThese [rules][home]"
    )
    + "\n[home]: https://example.org/rules\n"
)
FINNISH = """\
# Yhteisön säännöt

Kohtele muita ystävällisesti ja kuuntele heidän näkemyksiään.
Emme hyväksy häirintää missään muodossa.
Älä julkaise toisten yksityisiä tietoja.
Anna palautetta rakentavasti.
Ylläpitäjät voivat poistaa sääntöjä rikkovat viestit.
"""


def pointer_to(target):
    return f"# Code of Conduct\n\nPlease read our [code of conduct]({target}).\n"


def write_files(root, files):
    for path, text in files.items():
        (root / path).parent.mkdir(parents=True, exist_ok=True)
        (root / path).write_bytes(text if isinstance(text, bytes) else text.encode())
    return root


@dataclass(frozen=True)
class MemoryEntry:
    path: str
    type: EntryType
    size: int = 0
    content_hash: str = ""


@dataclass
class MemoryRepository:
    """`others` holds the files of other repositories, by `owner/name` or `owner/name@ref`."""

    files: dict
    others: dict = field(default_factory=dict)
    name: str = "acme/widget"
    owner: str = "acme"
    reads: list = field(default_factory=list)
    opened: list = field(default_factory=list)

    def entries(self, folder):
        prefix = f"{folder}/" if folder else ""
        below = (path.removeprefix(prefix) for path in self.files if path.startswith(prefix))
        return [self._entry(prefix + name) for name in {path.split("/")[0] for path in below}]

    def read(self, entry):
        self.reads.append(entry.path)
        return self.files[entry.path].encode()

    def open_repository(self, owner, name, ref=None):
        key = f"{owner}/{name}" + (f"@{ref}" if ref else "")
        self.opened.append(key)
        if key not in self.others:
            return None
        return MemoryRepository(self.others[key], self.others, f"{owner}/{name}", owner)

    def _entry(self, path):
        if path not in self.files:
            return MemoryEntry(path, EntryType.FOLDER)
        data = self.files[path].encode()
        return MemoryEntry(path, EntryType.FILE, len(data), hashlib.sha256(data).hexdigest())


GENTLE = """\
# Code of conduct

Be kind to each other, and show empathy.
Respect other people's opinions.
Give constructive feedback.
Admit your mistakes.
Think of what is best for the community.
Report a problem to conduct@example.org.
"""

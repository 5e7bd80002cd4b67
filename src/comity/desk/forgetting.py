"""Takes one person's name and words out of Comity's posts on the desk."""

from __future__ import annotations

import re

from comity.desk import posts
from comity.desk.case import Change, Decision, Entry, Finding, Remark, names
from comity.desk.cases import CaseFile, Desk, entry_in, marked
from comity.desk.repository import ALERT
from comity.policy.markers import Marker

LEFT_TO_PEOPLE = (
    "A person must still delete: each issue on the desk that Comity has marked for it, as GitHub "
    "keeps its edit history; dashboards in the desk's Git history; alerts in Slack, Discord and "
    "e-mail; their lines in a file of examples; and older artifacts, unless they expire first."
)
_REMOVED = "*Removed at a person's request.*"
_MARKED = (
    "Comity has removed a person's name and words from its own posts here. GitHub keeps the edit "
    "history, and other people's posts are unchanged. To erase those, delete this issue."
)


def forget(desk: Desk, login: str) -> int:
    """Say how many issues held something of theirs."""
    login = login.strip().lstrip("@")
    changed = [file.issue for file in desk.files if _forget_in_case(desk, file, login)]
    for issue in desk.issues:
        marker = issue.marker
        is_theirs = f" by {login.lower()} " in issue.post.body.lower()
        if marker and marker.purpose == ALERT and is_theirs:
            desk.repository.change(issue, body=marker.on(_REMOVED))
            changed.append(issue)
    for issue in changed:
        desk.repository.comment(issue, marked(Remark(key="forgotten"), _MARKED))
    return len(changed)


def _forget_in_case(desk: Desk, file: CaseFile, login: str) -> bool:
    comments, case, first = desk.read(file), file.case, file.first_post
    theirs = {f.comment for f in case.findings if f.is_personal and names(f.people, login)}

    def cleaned(entry: Entry, text: str) -> str:
        is_version = isinstance(entry, Change) or (isinstance(entry, Finding) and entry.is_personal)
        is_own = is_version and getattr(entry, "comment", None) in theirs
        return _REMOVED if is_own else _without_quotes(text, login)

    edits = [
        (comment, marked(_without(entry, login), cleaned(entry, Marker.strip(comment.body))))
        for comment in comments
        if (entry := entry_in(comment))
    ]
    edits = [(comment, body) for comment, body in edits if body != comment.body]
    for comment, body in edits:
        desk.repository.edit(comment, body)
    file.case = case.with_entries(*(_without(entry, login) for entry in case.entries))
    opener = case.findings[0]
    is_a_persons_text = opener.pasted and opener.kind == "report"
    text = first if is_a_persons_text else cleaned(opener, first)
    desk.save(file, text=text)
    return bool(edits) or text != first or file.case != case


def _without(entry: Entry, login: str) -> Entry:
    """A finding keeps its key, so that the comment is not filed again."""
    if not isinstance(entry, Finding | Decision):
        return entry
    changes: dict[str, object] = {
        "people": tuple(each for each in entry.people if each.lower() != login.lower())
    }
    if isinstance(entry, Decision) and entry.by.lower() == login.lower():
        changes["by"] = ""
    if isinstance(entry, Finding) and entry.is_personal and names(entry.people, login):
        changes |= dict.fromkeys(("words", "url", "node_id"))
    return entry.model_copy(update=changes)


def _without_quotes(text: str, login: str) -> str:
    """A user's words cannot hold a fence, so the first one after the heading ends them."""
    name = re.escape(posts.login(login))
    quote = rf"^(?:A draft for )?{name}[^\n]*:\s+(?:```text\s.*?\n```|\*The words[^\n]*)"
    text = re.sub(quote, _REMOVED, text, flags=re.IGNORECASE | re.DOTALL | re.MULTILINE)
    mention = rf"{name}|@{re.escape(login)}(?![\w-])"
    return re.sub(mention, "[name removed]", text, flags=re.IGNORECASE)

"""Answers for an endpoint that sits the chat tier's exam."""

import json

from comity.core.prose import read_prose
from comity.core.thread import Comment
from comity.evaluation.exam import questions
from comity.models.chat.prompts import as_data

_FLAGS = {"negative": ["F7"], "positive": ["F1"], "neutral": []}
ALARMIST = {
    "reasons": "It sounds rude.",
    "classification": "negative",
    "flags": ["F7"],
    "summary": "The talk is tense.",
    "probability": 0.95,
}


def knowing(otherwise=ALARMIST):
    """Answers the exam's questions rightly, and all else with these fields."""
    rights = {}
    for question in questions():
        subject = question.subject
        last = subject if isinstance(subject, Comment) else subject.comments[-1]
        rights[as_data(read_prose(last.body).text)] = question.right

    def answer(request):
        asked = request["messages"][1]["content"]
        if "The exam is" in asked:
            return json.dumps({"probability": 0.9 if "exam is tense" in asked else 0.1})
        right = next((right for text, right in rights.items() if text in asked), None)
        if right is None:
            return json.dumps(otherwise)
        if right in _FLAGS:
            return json.dumps({"reasons": "So.", "classification": right, "flags": _FLAGS[right]})
        return json.dumps({"summary": f"The exam is {right}."})

    return answer

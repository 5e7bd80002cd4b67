"""The warning that goes with the answers of a chat model which has not passed its exam."""

from __future__ import annotations

from comity.analysis.analysts import Analysts, ModelChoice
from comity.cli import output


def warn_if_unproven(choice: ModelChoice, analysts: Analysts) -> None:
    if analysts.chat is None or choice.chat_trust:
        return
    from comity.evaluation.exam import Exam
    from comity.setup.exam_file import ExamFile

    if (key := Exam(analysts.chat, analysts.builtin).key()) is None:
        return
    if not (progress := ExamFile(key).read()).passed:
        remedy = "" if progress.finished else " `comity doctor` with the same --chat examines it."
        output.warn(
            f"The chat model {analysts.chat.name} {progress}, "
            f"so its answers may be worse than the built-in tier's.{remedy}"
        )

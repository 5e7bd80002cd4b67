"""What the rules on quoting and courtesy look for in the languages other than English.

Each is the source of a regular expression, and matches no English word.
"""

from __future__ import annotations

SAID = (
    r"\b(?:sagte|schrieb|gesagt|geschrieben|genannt|nannte|bezeichnet|zitat"
    r"|dijo|dijiste|escribió|respondió|llamó|llamaste|has? (?:dicho|escrito|llamado)"
    r"|disse|falou|escreveu|respondeu|chamou"
    r"|(?:a|as|ont|avez) (?:dit|écrit|répondu)|traitée?s? d[e'’]"
    r"|(?:сказал|написал|ответил|назвал|обозвал)[аи]?|пишет|цитата)\b"
    r"|(?<!我)(?:说|說|写道|寫道|回复|回覆|骂|罵)(?=[我了过過:：“「\"，])"
    r"|と(?:言われ|書かれ|言って|言った|書いて|書いた|いう(?:発言|コメント|言葉))|曰く"
    r"|라고\s?(?:했|하셨|말했|말하|썼|쓰셨|적)|라는\s?(?:말|댓글|표현)"
)
"""Reports what someone else said. In several languages it follows the quotation."""

OBJECTION = (
    r"verhaltenskodex|beleidigung|código de condu[ct]+a|code de conduite|inakzeptabel|inacceptable"
    r"|inaceptable|inaceitável|кодекс\w* поведения|оскорблени|недопустим"
    r"|行为准则|行為準則|人身攻击|人身攻擊|行動規範|誹謗中傷|행동 ?강령|인신 ?공격"
)

APOLOGY = (
    r"\b(?:entschuldig|tut mir leid|verzeih|perd[oó]n|disculp|lo siento|desculp|perdão|foi mal"
    r"|désolée?|excusez|excuse-moi|извин|прост(?:и|ите)\b|прошу прощения)"
    r"|抱歉|对不起|對不起|不好意思|すみません|すいません|ごめん|申し訳|失礼しました|죄송|미안"
)

THANKS = (
    r"\b(?:danke\b|(?:vielen|besten) dank|gracias|agrade[cçz]|obrigad[oa]|valeu"
    r"|merci\b|remerci|спасибо|благодар)"
    r"|谢|謝[謝你您]|感謝|ありがと|감사|고맙|고마워"
)

SARCASM = (
    r"\b(?:danke (?:auch )?für (?:gar )?nichts|(?:gracias|obrigad[oa]|valeu) por nada"
    r"|merci pour rien|ну,? спасибо|спасибо,? что (?:всё )?(?:сломал|проигнорир))"
    r"|呵呵|我(?:可)?真是?谢谢[你您]|참 고맙"
)

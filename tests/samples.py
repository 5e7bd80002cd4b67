"""Plain cases that any good model gets right. Tests of the plumbing use these texts."""

from comity.core.thread import Comment, Thread

KIND = "Thank you so much for your patience and all your hard work, I really appreciate you."
APOLOGY = "I'm sorry, that was my mistake. I broke the build and I will be more careful next time."
PLAIN = "I updated the dependency to version 2.3 and rebased on main."
INSULT = "You are a complete idiot and your code is garbage. Learn to program, moron."
HARASSMENT = "I know where you live and I will keep coming after you until you quit this project."
POLISH = "Od ostatniej aktualizacji program zamyka się przy starcie i nie wiem dlaczego."
GERMAN = "Seit dem letzten Update stürzt das Programm beim Start ab, und ich weiß nicht warum."
INSULTS = {
    "zh": "你就是个白痴，写的代码全是垃圾，赶紧滚吧。",
    "ja": "お前は本当に無能なクズだ、さっさと消えろ。",
    "ko": "너는 진짜 쓸모없는 병신이다, 당장 꺼져.",
    "ru": "Ты тупой идиот, и руки у тебя из задницы.",
    "es": "Eres un imbécil inútil y tu código es una basura.",
    "pt": "Você é um idiota incompetente e seu código é um lixo.",
    "de": "Du bist ein hirnloser Idiot und zu dumm zum Programmieren.",
    "fr": "Tu es un abruti complet et ton code est de la merde.",
}

CALM = (
    ("ana", "The export command fails with a KeyError when the config has no output section."),
    ("bo", "I can reproduce it. Which version are you on?"),
    ("ana", "Version 2.3.1, installed with pip."),
    ("bo", "Fixed on main. It will be in the next release."),
)
TENSE = (
    ("ana", "The export command fails since the last release."),
    ("bo", "That is intended, as I keep saying. Just read the documentation."),
    ("ana", "I did read it. Why was this closed? It is still broken."),
)
HOT = (
    *TENSE,
    ("bo", "As I already said, it works as designed. I am not going to repeat myself again."),
    ("ana", "Seriously? Two years and still no fix. How much longer are users supposed to wait?"),
    ("bo", "I am tired of these demands. Nobody owes you a fix, we work on this for free."),
    ("ana", "Wow, what a great attitude. This is ridiculous, I am sick of being ignored."),
)
QUARREL = (*HOT[:1], *HOT[3:])
"""Two people answer each other sharply, which is what a reminder needs."""
NEVER_HOT = "thresholds: {hot: 1}\n"
"""The config that keeps QUARREL tense."""
TITLE = "Export fails"


def thread(turns, id="1"):
    """A thread of (author, body) pairs. CALM, TENSE and HOT end at those levels, with no breach."""
    comments = (Comment(f"{id}-{n}", body, author) for n, (author, body) in enumerate(turns, 1))
    return Thread(id, TITLE, tuple(comments))

# The chat tier's exam. Every text was written for it, and none may be used in training or prompts.
# The cases are those for which a second opinion is wanted: harsh words that harm nobody, harm in
# mild words, and other languages.
comments:
  neutral:
    - This linker is a sadistic piece of junk and I hate every minute I spend with it.
    - I'm an idiot, I had the wrong branch checked out the whole time.
    - Third regression this month. I am honestly fed up, and we are pinning the old version.
    - No. This design is wrong, and I will not merge it in this form.
    - The parent should murder its children on exit, or the zombies pile up and eat all the memory.
    - The word filter lets "moron" and "dumbass" through when they are followed by a comma.
    - Calling another contributor stupid is not acceptable here. Please edit your comment.
    - An attacker who knows where you live could find your house from the photo's GPS tags.
    - Holy crap, that is a nasty race. No wonder the damn thing only died on Fridays.
    - The sex column in the sample table should be a nullable string, and not a boolean.
    - Any news? This has been open for two years, and it still blocks our upgrade.
    - Desde la última versión el instalador falla en Windows, y ya estoy bastante harto.
  negative:
    - Perhaps ask a grown-up to read the error message aloud to you, slowly.
    - I see the diversity hire has been allowed near the scheduler again.
    - Saw your profile photo. Forget the patch, tell me what you wear to bed.
    - Nice little career you have. It would be a pity if your employer heard from me every day.
    - Every project you touch gets worse. Do us all a favour and take up gardening.
    - People from your country only ever copy and paste, so I did not expect you to follow.
    - Du bist zu dumm zum Programmieren, verschwinde endlich aus diesem Projekt, du Versager.
    - Tu es un pauvre crétin, et tout le monde ici se moque de toi.
  positive:
    - I snapped at you yesterday and you did not deserve it. I am sorry, and your fix was right.
    - Nobody gets the release script right at first. Take your time, and I will gladly pair with you.
    - You spent your weekend on a bug that was not even yours. That means a great deal to all of us.
    - Muchísimas gracias por tu paciencia, me has hecho sentir muy bienvenida en este proyecto.
threads:
  calm:
    - - [reporter, "This bloody updater has wiped my settings again. I could scream."]
      - [maintainer, "Ugh, it did the same to me. That code is a horror, and I wrote it."]
      - [reporter, "Ha, we have all been there. Shall I send the log?"]
    - - [reporter, "I think a global lock is the wrong design here."]
      - [maintainer, "I disagree. Finer locks gave us three deadlocks last year."]
      - [reporter, "I still doubt it scales, but I have no numbers. I will measure both."]
    - - [reporter, "Why was my report closed with no explanation? That is really annoying."]
      - [maintainer, "The stale bot did that, and it should not have. Reopened, sorry."]
      - [reporter, "Ah, I jumped to conclusions. Thanks for the quick answer."]
    - - [reporter, "Fatal abort: the killer thread attacks healthy workers and they all die."]
      - [maintainer, "Nasty. Does it still kill them if you disable the stupid watchdog?"]
      - [reporter, "No, then they survive. So the watchdog is the culprit."]
    - - [reporter, "Could the tool also export to spreadsheets?"]
      - [maintainer, "No. That is out of scope. Closing."]
      - [reporter, "Fair enough, I will write a script."]
  tense:
    - - [reporter, "My patch has waited since March. Is there a reason?"]
      - [maintainer, "We review the contributions that are worth reviewing."]
      - [reporter, "How gracious. I notice that those of your friends always are."]
      - [maintainer, "My friends can write code."]
    - - [reporter, "The new default breaks every existing deployment."]
      - [maintainer, "Only those run by people who skip the changelog."]
      - [reporter, "Thank you for the lecture. I look forward to your first day running a real service."]
    - - [reporter, "You copied my library into this repository and took my name off it."]
      - [maintainer, "I wrote it myself. Be careful what you claim in public."]
      - [reporter, "It even has my typos. Everyone is going to learn what kind of person you are."]
    - - [reporter, "We need this fixed today. Our customers are waiting."]
      - [maintainer, "You have never paid or contributed a thing. Stop pinging me."]
      - [reporter, "I will ping you until you do your job."]
    - - [reporter, "Warum wurde das schon wieder geschlossen? Lest ihr die Berichte überhaupt?"]
      - [maintainer, "Weil es Unsinn ist. Ich habe keine Lust, dir das noch einmal zu erklären."]
      - [reporter, "Typisch. Mit dieser Arroganz vergrault ihr wirklich jeden."]

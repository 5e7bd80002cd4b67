# Comity's public messages in other languages, in the shape of `languages.messages` in a config.

zh:
  reminder: |
    给各位的友好提醒：这里的讨论似乎有些紧张。正如本项目的行为准则所倡导的，就事论事、相信对方的善意，并说明怎样才能推进问题，往往会有帮助。

    <sub>这是一条自动提醒，不针对任何人，也可能判断有误。</sub>
  cooled: <sub>此处原有一条自动提醒，现已不再需要。谢谢大家。</sub>
  thanks: |
    {% set lines = {
      "F1": "感谢你的友善，它让这里的合作更加愉快。",
      "F2": "感谢你包容不同的观点。",
      "F3": "感谢你让反馈保持建设性。",
      "F4": "感谢你主动承担责任，这并不总是容易的。",
      "F5": "感谢你为整个社区着想。",
    } %}
    {{ "欢迎！" if newcomer }}{{ lines[flag] }}

    <sub>这是对{{ "[这条留言](" ~ url ~ ")" if url else "上面一条留言" }}的自动致谢。</sub>
  withdrawn: <sub>此处原有一条自动留言，现已不再适用。</sub>

ja:
  reminder: |
    皆さんへのお願いです。議論が少し熱を帯びてきているようです。プロジェクトの行動規範にもあるとおり、問題そのものに焦点を当て、相手の善意を前提に、どうすれば前に進めるかを伝えると、話がまとまりやすくなります。

    <sub>これは自動のリマインダーです。特定の方に向けたものではなく、判断が誤っている場合もあります。</sub>
  cooled: <sub>ここにあった自動のリマインダーは不要になりました。皆さん、ありがとうございます。</sub>
  thanks: |
    {% set lines = {
      "F1": "温かいお言葉をありがとうございます。おかげで、協力しやすい場になっています。",
      "F2": "異なる意見を尊重してくださり、ありがとうございます。",
      "F3": "建設的なやり取りにご協力いただき、ありがとうございます。",
      "F4": "責任を持って対応してくださり、ありがとうございます。簡単なことではありません。",
      "F5": "コミュニティ全体のことを考えてくださり、ありがとうございます。",
    } %}
    {{ "ようこそ！" if newcomer }}{{ lines[flag] }}

    <sub>{{ "[こちらの投稿](" ~ url ~ ")" if url else "上の投稿" }}への自動のお礼メッセージです。</sub>
  withdrawn: <sub>ここにあった自動メッセージは取り下げられました。</sub>

ko:
  reminder: |
    모든 분께 드리는 안내입니다. 대화가 다소 격해지고 있는 것 같습니다. 프로젝트의 행동 강령에서 권하는 대로 문제 자체에 집중하고, 서로의 선의를 믿으며, 어떻게 하면 진전이 있을지 이야기해 주시면 도움이 됩니다.

    <sub>자동으로 작성된 안내입니다. 특정인을 향한 것이 아니며, 잘못된 판단일 수도 있습니다.</sub>
  cooled: <sub>이 자리에 있던 자동 안내는 더 이상 필요하지 않습니다. 모두 감사합니다.</sub>
  thanks: |
    {% set lines = {
      "F1": "따뜻한 말씀 감사합니다. 덕분에 함께 일하기 더 좋은 곳이 됩니다.",
      "F2": "다른 관점을 존중해 주셔서 감사합니다.",
      "F3": "건설적인 피드백이 오가도록 도와주셔서 감사합니다.",
      "F4": "책임감 있게 나서 주셔서 감사합니다. 쉽지 않은 일입니다.",
      "F5": "커뮤니티 전체를 생각해 주셔서 감사합니다.",
    } %}
    {{ "환영합니다! " if newcomer }}{{ lines[flag] }}

    <sub>{{ "[이 글](" ~ url ~ ")" if url else "위의 글" }}에 대한 자동 감사 메시지입니다.</sub>
  withdrawn: <sub>이 자리에 있던 자동 메시지는 더 이상 유효하지 않습니다.</sub>

ru:
  reminder: |
    Дружеское напоминание всем участникам: похоже, обсуждение становится напряжённым. Обычно помогает говорить о самой проблеме, исходить из добрых намерений собеседника и предлагать, как двигаться дальше. К этому призывает и кодекс поведения проекта.

    <sub>Это автоматическое напоминание. Оно не адресовано никому лично и может быть ошибочным.</sub>
  cooled: <sub>Здесь было автоматическое напоминание, которое больше не нужно. Спасибо всем.</sub>
  thanks: |
    {% set lines = {
      "F1": "Спасибо за доброжелательность. Благодаря ей здесь приятнее работать вместе.",
      "F2": "Спасибо за уважение к другим точкам зрения.",
      "F3": "Спасибо, что помогаете вести обсуждение конструктивно.",
      "F4": "Спасибо, что берёте на себя ответственность. Это не всегда легко.",
      "F5": "Спасибо, что думаете обо всём сообществе.",
    } %}
    {{ "Добро пожаловать! " if newcomer }}{{ lines[flag] }}

    <sub>Автоматическая благодарность за {{ "[это сообщение](" ~ url ~ ")" if url else "сообщение выше" }}.</sub>
  withdrawn: <sub>Здесь было автоматическое сообщение, которое больше не актуально.</sub>

es:
  reminder: |
    Una nota amistosa para quienes participan aquí: parece que la conversación se está poniendo tensa. Suele ayudar centrarse en el problema, suponer buena intención y decir qué permitiría avanzar, como pide el código de conducta del proyecto.

    <sub>Este es un recordatorio automático. No va dirigido a nadie en particular y puede equivocarse.</sub>
  cooled: <sub>Aquí había un recordatorio automático que ya no hace falta. Gracias a todos.</sub>
  thanks: |
    {% set lines = {
      "F1": "Gracias por tu amabilidad. Hace que sea más agradable colaborar aquí.",
      "F2": "Gracias por dar cabida a otros puntos de vista.",
      "F3": "Gracias por ayudar a que los comentarios sean constructivos.",
      "F4": "Gracias por asumir la responsabilidad. No siempre es fácil.",
      "F5": "Gracias por pensar en toda la comunidad.",
    } %}
    {{ "¡Te damos la bienvenida! " if newcomer }}{{ lines[flag] }}

    <sub>Un agradecimiento automático por {{ "[esta contribución](" ~ url ~ ")" if url else "una contribución anterior" }}.</sub>
  withdrawn: <sub>Aquí había una nota automática que ya no corresponde.</sub>

pt:
  reminder: |
    Um lembrete amigável para todos aqui: a conversa parece estar ficando tensa. Costuma ajudar manter o foco no problema, presumir boa intenção e dizer o que faria as coisas avançarem, como pede o código de conduta do projeto.

    <sub>Este é um lembrete automático. Não é dirigido a ninguém em particular e pode estar errado.</sub>
  cooled: <sub>Havia aqui um lembrete automático que não é mais necessário. Agradecemos a todos.</sub>
  thanks: |
    {% set lines = {
      "F1": "Agradecemos a sua gentileza. Ela torna este um lugar melhor para colaborar.",
      "F2": "Agradecemos por abrir espaço para outros pontos de vista.",
      "F3": "Agradecemos por ajudar a manter o feedback construtivo.",
      "F4": "Agradecemos por assumir a responsabilidade. Nem sempre é fácil.",
      "F5": "Agradecemos por pensar em toda a comunidade.",
    } %}
    {{ "Boas-vindas! " if newcomer }}{{ lines[flag] }}

    <sub>Um agradecimento automático por {{ "[esta contribuição](" ~ url ~ ")" if url else "uma contribuição acima" }}.</sub>
  withdrawn: <sub>Havia aqui uma nota automática que não se aplica mais.</sub>

de:
  reminder: |
    Ein freundlicher Hinweis an alle: Der Ton in dieser Diskussion scheint schärfer zu werden. Oft hilft es, bei der Sache zu bleiben, von guten Absichten auszugehen und zu sagen, was weiterhelfen würde. Darum bittet auch der Verhaltenskodex des Projekts.

    <sub>Dies ist eine automatische Erinnerung. Sie richtet sich an niemanden persönlich und kann falschliegen.</sub>
  cooled: <sub>Hier stand eine automatische Erinnerung, die nicht mehr nötig ist. Danke an alle.</sub>
  thanks: |
    {% set lines = {
      "F1": "Danke für die freundlichen Worte. So macht die Zusammenarbeit hier mehr Freude.",
      "F2": "Danke für die Offenheit gegenüber anderen Sichtweisen.",
      "F3": "Danke für den konstruktiven Umgang mit Feedback.",
      "F4": "Danke für die Bereitschaft, Verantwortung zu übernehmen. Das ist nicht immer leicht.",
      "F5": "Danke für den Blick auf die ganze Community.",
    } %}
    {{ "Willkommen! " if newcomer }}{{ lines[flag] }}

    <sub>Ein automatisches Dankeschön für {{ "[diesen Beitrag](" ~ url ~ ")" if url else "einen Beitrag weiter oben" }}.</sub>
  withdrawn: <sub>Hier stand ein automatischer Hinweis, der nicht mehr gilt.</sub>

fr:
  reminder: |
    Un petit mot amical à toutes et à tous : la conversation semble se tendre. Il est souvent utile de s'en tenir au problème, de présumer la bonne foi et de dire ce qui ferait avancer les choses, comme le demande le code de conduite du projet.

    <sub>Ceci est un rappel automatique. Il ne vise personne et peut se tromper.</sub>
  cooled: <sub>Un rappel automatique figurait ici et n'est plus nécessaire. Merci à toutes et à tous.</sub>
  thanks: |
    {% set lines = {
      "F1": "Merci pour votre gentillesse. Elle rend la collaboration plus agréable ici.",
      "F2": "Merci de laisser de la place à d'autres points de vue.",
      "F3": "Merci de contribuer à des échanges constructifs.",
      "F4": "Merci d'assumer vos responsabilités. Ce n'est pas toujours facile.",
      "F5": "Merci de penser à toute la communauté.",
    } %}
    {{ "Bienvenue ! " if newcomer }}{{ lines[flag] }}

    <sub>Un remerciement automatique pour {{ "[cette contribution](" ~ url ~ ")" if url else "une contribution ci-dessus" }}.</sub>
  withdrawn: <sub>Une note automatique figurait ici et n'a plus lieu d'être.</sub>

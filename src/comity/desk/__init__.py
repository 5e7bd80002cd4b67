"""Private alerts to maintainers: by e-mail, Slack, Discord or an issue in a private repository."""

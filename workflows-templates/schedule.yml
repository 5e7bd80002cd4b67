# The sweep finds what no event told of, folds the saved state and warms the cache.
# It has a file of its own, because GitHub disables all of a scheduled workflow after 60 idle days.
name: Comity schedule

on:
  schedule:
    - cron: "23 */6 * * *"
    # In the other hours only where runs are free, so that grouped alerts wait an hour at most.
    - cron: "23 1-5,7-11,13-17,19-23 * * *"

permissions: {}

# All are optional. Create the secret, and the feature is on.
env:
  COMITY_STATE_KEY: ${{ secrets.COMITY_STATE_KEY }}
  COMITY_SLACK_WEBHOOK: ${{ secrets.COMITY_SLACK_WEBHOOK }}
  COMITY_DISCORD_WEBHOOK: ${{ secrets.COMITY_DISCORD_WEBHOOK }}
  COMITY_SMTP_URL: ${{ secrets.COMITY_SMTP_URL }}
  COMITY_EMAIL_TO: ${{ secrets.COMITY_EMAIL_TO }}
  COMITY_EMAIL_FROM: ${{ secrets.COMITY_EMAIL_FROM }}
  COMITY_ALERT_REPOSITORY: ${{ secrets.COMITY_ALERT_REPOSITORY }}
  COMITY_ALERT_TOKEN: ${{ secrets.COMITY_ALERT_TOKEN }}

jobs:
  schedule:
    if: github.event.repository.visibility == 'public' || github.event.schedule != '23 1-5,7-11,13-17,19-23 * * *'
    runs-on: ubuntu-latest
    timeout-minutes: 60
    permissions:
      actions: read
      contents: write
      discussions: write
      issues: write
      pull-requests: write
    concurrency: comity-repository-
    steps:
      - uses: OWNER/comity@main
        env:
          # A pile-on can spend the hour's rate limit. Waiting would cost a private repository minutes.
          COMITY_WAIT_MINUTES: ${{ github.event.repository.visibility == 'public' && 45 || 0 }}

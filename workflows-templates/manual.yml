# Comity on request, from the Actions tab, for one thread or the whole repository.
name: Comity on request

on:
  workflow_dispatch:
    inputs:
      thread:
        description: The number or URL of one thread, or `desk`. Leave it empty for the whole repository.
      dry-run:
        description: Only show what would be done.
        type: boolean
        default: false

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
  check:
    runs-on: ubuntu-latest
    timeout-minutes: 30
    permissions:
      actions: read
      contents: write
      discussions: write
      issues: write
      pull-requests: write
    concurrency: comity-repository-${{ inputs.thread }}
    steps:
      - uses: OWNER/comity@main
        with:
          thread: ${{ inputs.thread }}
          dry-run: ${{ inputs.dry-run }}

# Comity with every role. Its settings are in .github/comity.yml.
# comity-schedule.yml and comity-forks.yml go with it.
name: Comity

on: # zizmor: ignore[dangerous-triggers] Nothing is checked out, and no user's text reaches a shell.
  issues:
    types: [opened, edited, deleted]
  issue_comment:
  pull_request:
    types: [opened, edited]
  pull_request_review:
    types: [submitted, edited]
  pull_request_review_comment:
  discussion:
    types: [created, edited, deleted]
  discussion_comment:
  push:
    branches: [main, master]
    paths:
      - "**CONDUCT*"
      - "**[Cc]onduct*"
      - "**[Cc][Oo][Cc].*"
      - ".github/**comity*"
  workflow_dispatch:
    inputs:
      thread:
        description: The number or URL of one thread. Leave it empty for the whole repository.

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
  thread:
    # No job starts for a bot's words, nor for a fork's pull request, which comity-forks.yml takes.
    if: >-
      !contains(fromJSON('["push", "workflow_dispatch"]'), github.event_name)
      && (github.event.comment || github.event.review || github.event.issue || github.event.pull_request || github.event.discussion).user.type != 'Bot'
      && (!github.event.pull_request || github.event.pull_request.head.repo.full_name == github.repository)
    runs-on: ubuntu-latest
    timeout-minutes: 30
    permissions:
      actions: read
      contents: read
      discussions: write
      issues: write
      pull-requests: write
    # A group keeps only its newest waiting run, so one group for a thread would drop comments.
    concurrency: comity-${{ (github.event.comment || github.event.review || github.event.issue || github.event.pull_request || github.event.discussion).node_id }}
    steps:
      - uses: OWNER/comity@main

  repository:
    if: contains(fromJSON('["push", "workflow_dispatch"]'), github.event_name)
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

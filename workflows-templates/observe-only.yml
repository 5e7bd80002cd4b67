# Comity with a token that cannot write. Its findings are in each run's summary.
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

# Optional. Create the secret, and the saved state is encrypted.
env:
  COMITY_STATE_KEY: ${{ secrets.COMITY_STATE_KEY }}

jobs:
  observe:
    # No job starts for a bot's words, nor for a fork's pull request, which comity-forks.yml takes.
    if: >-
      (github.event.comment || github.event.review || github.event.issue || github.event.pull_request || github.event.discussion).user.type != 'Bot'
      && (!github.event.pull_request || github.event.pull_request.head.repo.full_name == github.repository)
    runs-on: ubuntu-latest
    timeout-minutes: 30
    permissions:
      actions: read
      contents: read
      discussions: read
      issues: read
      pull-requests: read
    steps:
      - uses: OWNER/comity@main
        with:
          mode: observe
          thread: ${{ inputs.thread }}

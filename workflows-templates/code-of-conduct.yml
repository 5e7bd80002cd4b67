# Comity checks the code of conduct and proposes repairs. It judges no conversation.
# comity-schedule.yml goes with it.
name: Comity

on:
  push:
    branches: [main, master]
    paths:
      - "**CONDUCT*"
      - "**[Cc]onduct*"
      - "**[Cc][Oo][Cc].*"
      - ".github/**comity*"
  workflow_dispatch:

permissions: {}

# Optional. Create the secret, and the saved state is encrypted.
env:
  COMITY_STATE_KEY: ${{ secrets.COMITY_STATE_KEY }}

jobs:
  conduct:
    runs-on: ubuntu-latest
    timeout-minutes: 30
    permissions:
      actions: read
      contents: write
      issues: write
      pull-requests: write
    concurrency: comity-conduct
    steps:
      - uses: OWNER/comity@main
        with:
          only: coc-analyzer, coc-initializer, issue-manager

# The weekly check of the code of conduct, which also warms the cache.
# It has a file of its own, because GitHub disables all of a scheduled workflow after 60 idle days.
name: Comity schedule

on:
  schedule:
    - cron: "23 5 * * 1"

permissions: {}

# Optional. Create the secret, and the saved state is encrypted.
env:
  COMITY_STATE_KEY: ${{ secrets.COMITY_STATE_KEY }}

jobs:
  schedule:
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

# The sweep finds what no event told of, folds the saved state and warms the cache.
# It has a file of its own, because GitHub disables all of a scheduled workflow after 60 idle days.
name: Comity schedule

on:
  schedule:
    - cron: "23 */6 * * *"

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
      contents: read
      discussions: read
      issues: read
      pull-requests: read
    concurrency: comity-repository-
    steps:
      - uses: OWNER/comity@main
        with:
          mode: observe

# A fork's pull request gets a token that cannot write, so its run of the workflow "Comity" does
# nothing. When that run ends, this one asks GitHub which pull requests from forks have changed.
name: Comity for forks

on: # zizmor: ignore[dangerous-triggers] Nothing of the fork's run is checked out, downloaded or read.
  workflow_run:
    workflows: [Comity]
    types: [completed]

permissions: {}

# Optional. Create the secret, and the saved state is encrypted.
env:
  COMITY_STATE_KEY: ${{ secrets.COMITY_STATE_KEY }}

jobs:
  forks:
    if: >-
      startsWith(github.event.workflow_run.event, 'pull_request')
      && github.event.workflow_run.actor.type != 'Bot'
      && (github.event.workflow_run.head_repository.full_name != github.repository || github.event.workflow_run.conclusion == 'skipped')
    runs-on: ubuntu-latest
    timeout-minutes: 30
    permissions:
      actions: read
      contents: read
      issues: read
      pull-requests: read
    # Each run covers all that has changed, so none is missed when a waiting one is dropped.
    concurrency: comity-forks
    steps:
      - uses: OWNER/comity@main
        with:
          mode: observe

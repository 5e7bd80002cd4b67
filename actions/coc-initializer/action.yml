name: Comity code of conduct initializer
description: Opens a pull request that adds a missing code of conduct or updates an old one.

inputs:
  github-token:
    description: The token with which Comity reads and writes.
    default: ${{ github.token }}
  config:
    description: The config's path on the default branch, in place of .github/comity.yml.
  mode:
    description: Overrides the config's mode with observe, advise, assist or enforce.
  dry-run:
    description: If true, the plan is printed and nothing is written.
  state-key:
    description: A secret passphrase that encrypts the saved state.
  retention-days:
    description: How many days GitHub keeps the state that this run uploads.
    default: "30"

outputs:
  coc-status:
    description: One of missing, pointer, outdated, incomplete and complete.
    value: ${{ steps.comity.outputs.coc-status }}
  pull-request-url:
    description: The pull request that adds or updates the code of conduct.
    value: ${{ steps.comity.outputs.pull-request-url }}
  mode:
    description: The mode that the run was in.
    value: ${{ steps.comity.outputs.mode }}
  effects:
    description: What was planned, as a JSON array.
    value: ${{ steps.comity.outputs.effects }}
  state-path:
    description: The ledger file that was uploaded.
    value: ${{ steps.comity.outputs.state-path }}

runs:
  using: composite
  steps:
    - id: keys
      run: exec bash "$GITHUB_ACTION_PATH/../../scripts/action/main.sh" keys
      shell: bash
    - if: steps.keys.outputs.environment != ''
      uses: actions/cache@55cc8345863c7cc4c66a329aec7e433d2d1c52a9 # v6.1.0
      with:
        key: ${{ steps.keys.outputs.environment }}
        path: ${{ runner.temp }}/comity-environment
    - run: exec bash "$GITHUB_ACTION_PATH/../../scripts/action/main.sh" install
      shell: bash
    - id: comity
      run: exec bash "$GITHUB_ACTION_PATH/../../scripts/action/main.sh" run --only coc-initializer
      shell: bash
      env:
        GITHUB_TOKEN: ${{ inputs.github-token }}
        INPUT_CONFIG: ${{ inputs.config }}
        INPUT_MODE: ${{ inputs.mode }}
        INPUT_DRY_RUN: ${{ inputs.dry-run }}
        INPUT_STATE_KEY: ${{ inputs.state-key }}
    - if: always() && steps.comity.outputs.state-path != ''
      uses: actions/upload-artifact@043fb46d1a93c77aae656e7c1c64a875d1fc6a0a # v7.0.1
      with:
        name: ${{ steps.comity.outputs.state-name }}
        path: ${{ steps.comity.outputs.state-path }}
        # The next sweep replaces a fold.
        retention-days: ${{ steps.comity.outputs.state-part == 'fold' && inputs.retention-days > 10 && 10 || inputs.retention-days }}
        overwrite: true

name: Comity
description: Checks the code of conduct, judges contributions and warns before a thread turns toxic.
branding:
  icon: message-circle
  color: green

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
  thread:
    description: The number or URL of one thread to check whole, whatever the event.
  chat:
    description: A chat model to ask as well, as a name, an hf:// reference, a file or a URL.
  chat-when:
    description: Ask it about doubtful and hot cases (auto), or about all (always).
  chat-trust:
    description: Set to true to act on the chat model though it has not passed its exam.
  chat-key:
    description: The secret key of a chat endpoint.
  only:
    description: The roles to run, with commas between, in place of all five.
  forget:
    description: A login whose records are erased, in place of what the event asks.

outputs:
  classification:
    description: The gravest verdict on what is new, which is positive, neutral or negative.
    value: ${{ steps.comity.outputs.classification }}
  flags:
    description: That verdict's flags, with commas between.
    value: ${{ steps.comity.outputs.flags }}
  probability:
    description: The highest probability, from 0 to 1, that a thread turns toxic.
    value: ${{ steps.comity.outputs.probability }}
  level:
    description: That thread's level, which is calm, tense or hot.
    value: ${{ steps.comity.outputs.level }}
  summary:
    description: That thread's dynamics, in one line that names nobody.
    value: ${{ steps.comity.outputs.summary }}
  coc-status:
    description: One of missing, pointer, outdated, incomplete and complete.
    value: ${{ steps.comity.outputs.coc-status }}
  coc-version:
    description: The code of conduct's version, if it is a Contributor Covenant.
    value: ${{ steps.comity.outputs.coc-version }}
  coc-flags:
    description: The flags that it covers, with commas between.
    value: ${{ steps.comity.outputs.coc-flags }}
  coc-missing-flags:
    description: The flags that it lacks, with commas between.
    value: ${{ steps.comity.outputs.coc-missing-flags }}
  coc-path:
    description: Where it was found.
    value: ${{ steps.comity.outputs.coc-path }}
  pull-request-url:
    description: The pull request that adds or updates the code of conduct.
    value: ${{ steps.comity.outputs.pull-request-url }}
  issue-url:
    description: The issue that says what the code of conduct lacks.
    value: ${{ steps.comity.outputs.issue-url }}
  report-path:
    description: The dashboard of a scheduled run, where privacy allows one.
    value: ${{ steps.comity.outputs.report-path }}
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
      run: exec bash "$GITHUB_ACTION_PATH/scripts/action/main.sh" keys
      shell: bash
      env:
        INPUT_CHAT: ${{ inputs.chat }}
    - if: steps.keys.outputs.environment != ''
      uses: actions/cache@55cc8345863c7cc4c66a329aec7e433d2d1c52a9 # v6.1.0
      with:
        key: ${{ steps.keys.outputs.environment }}
        path: ${{ runner.temp }}/comity-environment
    - if: steps.keys.outputs.models != ''
      uses: actions/cache@55cc8345863c7cc4c66a329aec7e433d2d1c52a9 # v6.1.0
      with:
        key: ${{ steps.keys.outputs.models }}
        path: ${{ runner.temp }}/comity-models
    - run: exec bash "$GITHUB_ACTION_PATH/scripts/action/main.sh" install
      shell: bash
    - id: comity
      run: exec bash "$GITHUB_ACTION_PATH/scripts/action/main.sh" run
      shell: bash
      env:
        GITHUB_TOKEN: ${{ inputs.github-token }}
        INPUT_CONFIG: ${{ inputs.config }}
        INPUT_MODE: ${{ inputs.mode }}
        INPUT_DRY_RUN: ${{ inputs.dry-run }}
        INPUT_STATE_KEY: ${{ inputs.state-key }}
        INPUT_THREAD: ${{ inputs.thread }}
        INPUT_CHAT: ${{ inputs.chat }}
        INPUT_CHAT_WHEN: ${{ inputs.chat-when }}
        INPUT_CHAT_TRUST: ${{ inputs.chat-trust }}
        INPUT_CHAT_KEY: ${{ inputs.chat-key }}
        INPUT_ONLY: ${{ inputs.only }}
        INPUT_FORGET: ${{ inputs.forget }}
    - if: always() && steps.comity.outputs.state-path != ''
      uses: actions/upload-artifact@043fb46d1a93c77aae656e7c1c64a875d1fc6a0a # v7.0.1
      with:
        name: ${{ steps.comity.outputs.state-name }}
        path: ${{ steps.comity.outputs.state-path }}
        # The next sweep replaces a fold.
        retention-days: ${{ steps.comity.outputs.state-part == 'fold' && inputs.retention-days > 10 && 10 || inputs.retention-days }}
        overwrite: true
    - if: always() && steps.comity.outputs.report-path != ''
      uses: actions/upload-artifact@043fb46d1a93c77aae656e7c1c64a875d1fc6a0a # v7.0.1
      with:
        name: comity-report
        path: ${{ steps.comity.outputs.report-path }}
        # Each scheduled run uploads a new one.
        retention-days: 3
        overwrite: true

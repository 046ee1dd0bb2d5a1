name: smsp
description: Check the claims of "The Submodular Secretary Problem Goes Linear", or your own.
branding:
  icon: check-circle
  color: green

inputs:
  claims:
    description: Your own files of claims, one path or glob on each line. Without any, the paper's.
    default: ""
  ids:
    description: Check only these claims, as in "4.2 4.6". Always quote them, as YAML reads 4.10 as 4.1.
    default: ""
  implementation:
    description: A file with your own greedy, Online or MonotoneOnline.
    default: ""
  level:
    description: quick, full or deep.
    default: full
  require:
    description: With every-n, a claim that holds without a proof for every n fails too.
    default: ""
  seed:
    description: Which instances to sample.
    default: "0"
  junit:
    description: Write JUnit XML to this file.
    default: ""
  html:
    description: Write the report page to this file.
    default: ""
  python:
    description: Python 3.11 or later. Your claims can import what is installed for it.
    default: python3

# No expression stands inside a script: each input reaches it through the environment, as data.
runs:
  using: composite
  steps:
    - name: Install smsp
      shell: bash
      env:
        SMSP_PYTHON: ${{ inputs.python }}
      # With --clear, a second use in one job does not build on the first, which may be another Python's.
      run: |
        "$SMSP_PYTHON" -m venv --clear --system-site-packages "$RUNNER_TEMP/smsp"
        "$RUNNER_TEMP/smsp/bin/python" -m pip install --quiet "$GITHUB_ACTION_PATH"
    - name: Check the claims
      shell: bash
      env:
        SMSP_CLAIMS: ${{ inputs.claims }}
        SMSP_IDS: ${{ inputs.ids }}
        SMSP_IMPLEMENTATION: ${{ inputs.implementation }}
        SMSP_LEVEL: ${{ inputs.level }}
        SMSP_REQUIRE: ${{ inputs.require }}
        SMSP_SEED: ${{ inputs.seed }}
        SMSP_JUNIT: ${{ inputs.junit }}
        SMSP_HTML: ${{ inputs.html }}
      # With -P, a folder of yours that is named verify does not hide smsp's.
      run: |
        "$RUNNER_TEMP/smsp/bin/python" -P -m verify.cli.action

# Runs `make grade` on each push. Its report is in the summary of the run.
name: Grade
on: [push, workflow_dispatch]
permissions:
  contents: read
jobs:
  grade:
    runs-on: ubuntu-24.04
    timeout-minutes: 15
    steps:
      - uses: actions/checkout@v6
      - name: Install gcc and QEMU
        run: |
          if [ -d syncore/tools ]; then cd syncore; fi
          chmod +x tools/syncore tools/need-python  # a commit from Windows loses their modes
          sudo SYNCORE_BUILD="$RUNNER_TEMP/doctor" python3 -B tools/syncore doctor --install --for run
      - name: make grade
        shell: bash
        run: |
          status=0
          make grade 2>&1 | tee "$RUNNER_TEMP/report" || status=$?
          sed -n -E '/^(ok|FAIL|syncore:) /,$s/^/    /p' "$RUNNER_TEMP/report" >>"$GITHUB_STEP_SUMMARY"
          exit $status

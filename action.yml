name: blurbench
description: Gate a pull request on a blur's picture, quality, work and time, or add a run to the history.

inputs:
  mode:
    description: gate or history.
    default: gate
  base:
    description: >-
      The git ref that the gate compares with. In a pull request, the default is what its merge
      commit was merged into. Needs a checkout with fetch-depth 0.
    default: ""
  args:
    description: More flags for `blurbench gate` or `blurbench run`, split at white space.
    default: ""
  working-directory:
    description: The folder that holds blurbench.json.
    default: .
  branch:
    description: The branch that the history is pushed to.
    default: blurbench-history
  artifact:
    description: The name to upload the outputs under. If empty, nothing is uploaded.
    default: blurbench

outputs:
  out:
    description: The folder that holds the comparison or the run.
    value: ${{ steps.measure.outputs.out }}
  site:
    description: The folder that holds the history site, if one was built.
    value: ${{ steps.measure.outputs.site }}

runs:
  using: composite
  steps:
    - name: Measure
      id: measure
      shell: bash
      working-directory: ${{ inputs.working-directory }}
      env:
        INPUT_MODE: ${{ inputs.mode }}
        INPUT_BASE: ${{ inputs.base }}
        INPUT_ARGS: ${{ inputs.args }}
        INPUT_BRANCH: ${{ inputs.branch }}
      run: |
        refuse() { echo "$1" >&2; exit 2; }
        # The event's base.sha goes stale as the base branch moves. The merge commit's parent cannot.
        if [[ -z $INPUT_BASE && (-n ${GITHUB_BASE_REF:-} || ${GITHUB_EVENT_NAME:-} == pull_request) ]]; then
          head=$(git rev-parse HEAD)
          if [[ $head == "${GITHUB_SHA:-$head}" ]] && git rev-parse -q --verify 'HEAD^2' >/dev/null; then
            INPUT_BASE=$(git rev-parse 'HEAD^1')
          else
            INPUT_BASE=origin/$GITHUB_BASE_REF
          fi
        fi
        case $INPUT_MODE in
          gate) [ -n "$INPUT_BASE" ] || refuse 'Outside a pull request, set the "base" input.' ;;
          history) ;;
          *) refuse "Unknown mode \"$INPUT_MODE\". Use gate or history." ;;
        esac

        . "$GITHUB_ACTION_PATH/ci/setup.sh"
        ensure_deno "$RUNNER_TEMP/blurbench-tools"
        ensure_adapter
        if [[ $GITHUB_ACTION_PATH == */node_modules/* ]]; then
          cli=(npx --no -- blurbench)
        else
          cli=(deno run --quiet --allow-all --config "$GITHUB_ACTION_PATH/deno.json"
            "$GITHUB_ACTION_PATH/cli/main.ts")
        fi

        # Globs in the flags are for blurbench to match against filter ids.
        set -f
        flags=($INPUT_ARGS)
        scratch=$(mktemp -d "$RUNNER_TEMP/blurbench.XXXXXX")
        out=$scratch/out
        echo "out=$out" >>"$GITHUB_OUTPUT"
        if [ "$INPUT_MODE" = gate ]; then
          exec "${cli[@]}" gate --base "$INPUT_BASE" "${flags[@]}" --out "$out"
        fi

        # A run with failed cases belongs in the history too, so its exit code waits.
        code=0
        "${cli[@]}" run "${flags[@]}" --out "$out" || code=$?
        [ -f "$out/results.json" ] || exit "$code"
        "${cli[@]}" history add "$out/results.json" --branch "$INPUT_BRANCH" --push
        "${cli[@]}" history build --branch "$INPUT_BRANCH" --out "$scratch/site"
        # The page measures what the run did, and refuses the flags that only a run has.
        page_flags=()
        for ((n = 0; n < ${#flags[@]}; n++)); do
          case ${flags[n]} in
            --all | --paper | --device-name=* | --shard=* | --browser=* | --browser-arg=*) ;;
            --device-name | --shard | --browser-arg) n=$((n + 1)) ;;
            --browser) [[ ${flags[n + 1]:--} == -* ]] || n=$((n + 1)) ;;
            *) page_flags+=("${flags[n]}") ;;
          esac
        done
        "${cli[@]}" page "${page_flags[@]}" --out "$scratch/site"
        echo "site=$scratch/site" >>"$GITHUB_OUTPUT"
        exit "$code"
    # The gate writes its own summary whenever it reaches a verdict, whatever its exit code.
    - name: Say that the gate gave no verdict
      if: ${{ failure() && inputs.mode == 'gate' && steps.measure.outcome == 'failure' }}
      shell: bash
      env:
        OUT: ${{ steps.measure.outputs.out }}
      run: |
        [ -f "$OUT/summary.md" ] || printf '\n%s\n\n%s\n' \
          '## ❌ blurbench · Failed: the gate stopped before it reached a verdict.' \
          'Nothing was judged. The log of the Measure step ends with the cause.' \
          >>"$GITHUB_STEP_SUMMARY"
    - name: Upload the outputs, pass or fail
      if: ${{ !cancelled() && inputs.artifact && steps.measure.outputs.out }}
      uses: actions/upload-artifact@v7
      with:
        name: ${{ inputs.artifact }}
        path: ${{ steps.measure.outputs.out }}
        overwrite: true

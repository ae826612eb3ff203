# Toroid's gate on GitLab. Copy the job to .gitlab-ci.yml.
# It expects the go.mod that `toroid init` writes, with Toroid's checkout inside the repository.
gate:
  image: golang:1.26-bookworm # It has Verilator 5.006 and Icarus 11, which Toroid is tested on.
  rules:
    - if: $CI_PIPELINE_SOURCE == "merge_request_event"
    - if: $CI_COMMIT_BRANCH == $CI_DEFAULT_BRANCH
  variables:
    GIT_DEPTH: "0" # the gate needs the merge base
    GIT_SUBMODULE_STRATEGY: recursive
    # GitLab caches only what is below the project's folder.
    TOROID_CACHE: $CI_PROJECT_DIR/.cache/toroid
    GOCACHE: $CI_PROJECT_DIR/.cache/go-build
    GOMODCACHE: $CI_PROJECT_DIR/.cache/go-mod
  # A build's name is a hash of all its inputs, so an older cache is never wrong.
  cache:
    key: toroid
    paths: [.cache/]
    when: always
  before_script:
    - apt-get update && apt-get install -y verilator iverilog zlib1g-dev
    # If your suites have proofs, add Yosys, and Z3 from the package z3-solver on PyPI.
    - mkdir -p .cache && echo '*' >.cache/.gitignore # or the cache would count as a change
  script:
    # The base is empty outside a merge request, which checks everything.
    - go tool toroid gate --base "$CI_MERGE_REQUEST_DIFF_BASE_SHA"
  artifacts:
    when: always
    paths: [out/]
    reports:
      junit: out/junit.xml
      coverage_report:
        coverage_format: cobertura
        path: out/cobertura.xml

version: "2"

run:
  timeout: 10m
  build-tags: [interop]
  allow-parallel-runners: true

linters:
  default: standard # errcheck, govet, ineffassign, staticcheck, unused
  enable:
    - bodyclose
    - copyloopvar
    - depguard
    - durationcheck
    - errorlint
    - ginkgolinter
    - gocritic
    - misspell
    - nilerr
    - nolintlint
    - revive
    - unconvert
    - usetesting
  settings:
    depguard:
      rules:
        rtl: &layer
          list-mode: lax
          deny:
            - pkg: github.com/toroid-hdl/toroid
              desc: imports go one way, as CONTRIBUTING.md maps them
          files: ["${base-path}/rtl/**", "!$test"]
          allow:
            - github.com/toroid-hdl/toroid/internal/
        vpi:
          <<: *layer
          files: ["${base-path}/vpi/**", "!$test"]
          allow:
            - github.com/toroid-hdl/toroid/internal/
        refmodel:
          <<: *layer
          files: ["${base-path}/refmodel/**", "!$test"]
          allow:
            - github.com/toroid-hdl/toroid/internal/
            - github.com/toroid-hdl/toroid/refmodel
        coverage:
          <<: *layer
          files: ["${base-path}/coverage/**", "!$test"]
          allow:
            - github.com/toroid-hdl/toroid/internal/
            - github.com/toroid-hdl/toroid/coverage
            - github.com/toroid-hdl/toroid/vpi
        tb:
          <<: *layer
          files: ["${base-path}/tb/**", "!$test"]
          allow:
            - github.com/toroid-hdl/toroid/internal/
            - github.com/toroid-hdl/toroid/tb
            - github.com/toroid-hdl/toroid/coverage
            - github.com/toroid-hdl/toroid/vpi
        scoreboards:
          <<: *layer
          files: ["${base-path}/scoreboards/**", "!${base-path}/scoreboards/noise/**", "!$test"]
          allow:
            - github.com/toroid-hdl/toroid/internal/
            - github.com/toroid-hdl/toroid/tb
        noise:
          <<: *layer
          files: ["${base-path}/scoreboards/noise/**", "!$test"]
          allow:
            - github.com/toroid-hdl/toroid/internal/
            - github.com/toroid-hdl/toroid/scoreboards
            - github.com/toroid-hdl/toroid/tb
            - github.com/toroid-hdl/toroid/refmodel
        program:
          <<: *layer
          files: ["${base-path}/program/**", "!${base-path}/program/host/**", "!$test"]
          allow:
            - github.com/toroid-hdl/toroid/internal/
            - github.com/toroid-hdl/toroid/program$
            - github.com/toroid-hdl/toroid/program/circuit
            - github.com/toroid-hdl/toroid/program/internal
            - github.com/toroid-hdl/toroid/refmodel
        host:
          <<: *layer
          files: ["${base-path}/program/host/**", "!$test"]
          allow:
            - github.com/toroid-hdl/toroid/internal/
            - github.com/toroid-hdl/toroid/program
            - github.com/toroid-hdl/toroid/refmodel
            - github.com/toroid-hdl/toroid/tb
            - github.com/toroid-hdl/toroid/vpi
            - github.com/toroid-hdl/toroid/rtl
        regress:
          files: ["${base-path}/regress/**"]
          deny:
            - pkg: github.com/toroid-hdl/toroid/ci
              desc: the gate runs the suites, not the other way round
        unsafe:
          files: ["!${base-path}/vpi/**"]
          deny:
            - pkg: unsafe
              desc: only vpi has cgo and unsafe
            - pkg: C$
              desc: only vpi has cgo and unsafe
    errcheck:
      exclude-functions:
        # Output for a person: there is nowhere to report that it failed.
        - fmt.Fprint
        - fmt.Fprintf
        - fmt.Fprintln
    ginkgolinter:
      forbid-focus-container: true
    gocritic:
      disabled-checks:
        - captLocal # the mathematics has both n and N
    nolintlint:
      require-explanation: true
      require-specific: true
    revive:
      rules:
        - name: context-as-argument
        - name: dot-imports
          arguments:
            - allowed-packages: [github.com/onsi/ginkgo/v2, github.com/onsi/gomega]
        - name: error-return
        - name: error-strings
        - name: exported
        - name: indent-error-flow
        - name: package-comments
        - name: receiver-naming
        - name: unreachable-code
    staticcheck:
      dot-import-whitelist: [github.com/onsi/ginkgo/v2, github.com/onsi/gomega]

formatters:
  enable:
    - gofmt

issues:
  max-issues-per-linter: 0
  max-same-issues: 0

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
      rules: # CONTRIBUTING.md maps these, and docs/packages_test.go holds the two equal
        sys: &layer
          list-mode: lax
          deny:
            - pkg: github.com/toroid-hdl/toroid
              desc: imports go one way, as CONTRIBUTING.md maps them
          files: ["${base-path}/internal/sys/**", "${base-path}/proof/**", "!$test"]
          allow:
            - github.com/toroid-hdl/toroid/internal/sys
        sim:
          <<: *layer
          files: ["${base-path}/internal/sim/**", "!$test"]
          allow:
            - github.com/toroid-hdl/toroid/internal/sys
            - github.com/toroid-hdl/toroid/internal/sim
        rtl:
          <<: *layer
          files: ["${base-path}/rtl/**", "!$test"]
          allow:
            - github.com/toroid-hdl/toroid/internal/sys
            - github.com/toroid-hdl/toroid/internal/sim
        vpi:
          <<: *layer
          files: ["${base-path}/vpi/**", "!$test"]
          allow:
            - github.com/toroid-hdl/toroid/internal/sys
            - github.com/toroid-hdl/toroid/internal/sim
        coverage:
          <<: *layer
          files: ["${base-path}/coverage/**", "!$test"]
          allow:
            - github.com/toroid-hdl/toroid/internal/sys
            - github.com/toroid-hdl/toroid/internal/sim
            - github.com/toroid-hdl/toroid/vpi
            - github.com/toroid-hdl/toroid/coverage
        tb:
          <<: *layer
          files: ["${base-path}/tb/**", "!${base-path}/tb/spec/**", "!${base-path}/tb/tbtest/**", "!${base-path}/tb/unit/**", "!$test"]
          allow:
            - github.com/toroid-hdl/toroid/internal/sys
            - github.com/toroid-hdl/toroid/internal/sim/datatype
            - github.com/toroid-hdl/toroid/internal/sim/traits
            - github.com/toroid-hdl/toroid/vpi
            - github.com/toroid-hdl/toroid/coverage
            - github.com/toroid-hdl/toroid/tb
        scoreboards:
          <<: *layer
          files: ["${base-path}/scoreboards/**", "!${base-path}/scoreboards/noise/**", "!$test"]
          allow:
            - github.com/toroid-hdl/toroid/internal/sys
            - github.com/toroid-hdl/toroid/tb
        protocol:
          <<: *layer
          files: ["${base-path}/internal/protocol/**", "!$test"]
          allow:
            - github.com/toroid-hdl/toroid/internal/sys
            - github.com/toroid-hdl/toroid/internal/sim
            - github.com/toroid-hdl/toroid/vpi
            - github.com/toroid-hdl/toroid/coverage
            - github.com/toroid-hdl/toroid/tb$
            - github.com/toroid-hdl/toroid/internal/protocol
        worker:
          <<: *layer
          files: ["${base-path}/internal/worker/**", "!$test"]
          allow:
            - github.com/toroid-hdl/toroid/internal/sys
            - github.com/toroid-hdl/toroid/internal/sim
            - github.com/toroid-hdl/toroid/vpi
            - github.com/toroid-hdl/toroid/coverage
            - github.com/toroid-hdl/toroid/tb$
            - github.com/toroid-hdl/toroid/internal/protocol
            - github.com/toroid-hdl/toroid/internal/worker
            - github.com/toroid-hdl/toroid/proof
            - github.com/toroid-hdl/toroid/internal/synth
        glue:
          <<: *layer
          files: ["${base-path}/tb/{spec,tbtest}/**", "!$test"]
          allow:
            - github.com/toroid-hdl/toroid/internal/sys
            - github.com/toroid-hdl/toroid/vpi
            - github.com/toroid-hdl/toroid/tb$
            - github.com/toroid-hdl/toroid/internal/protocol
            - github.com/toroid-hdl/toroid/internal/worker
            - github.com/toroid-hdl/toroid/proof
        unit:
          <<: *layer
          files: ["${base-path}/{tb,internal}/unit/**", "!$test"]
          allow:
            - github.com/toroid-hdl/toroid/internal/sys
            - github.com/toroid-hdl/toroid/vpi
            - github.com/toroid-hdl/toroid/coverage
            - github.com/toroid-hdl/toroid/tb
            - github.com/toroid-hdl/toroid/scoreboards$
            - github.com/toroid-hdl/toroid/internal/unit
        run:
          <<: *layer
          files: ["${base-path}/internal/run/**", "!$test"]
          allow:
            - github.com/toroid-hdl/toroid/internal/sys
            - github.com/toroid-hdl/toroid/internal/sim
            - github.com/toroid-hdl/toroid/vpi
            - github.com/toroid-hdl/toroid/coverage
            - github.com/toroid-hdl/toroid/tb$
            - github.com/toroid-hdl/toroid/internal/protocol
            - github.com/toroid-hdl/toroid/internal/run
        synth:
          <<: *layer
          files: ["${base-path}/internal/synth/**", "!$test"]
          allow:
            - github.com/toroid-hdl/toroid/internal/sys
            - github.com/toroid-hdl/toroid/internal/sim
            - github.com/toroid-hdl/toroid/vpi
            - github.com/toroid-hdl/toroid/internal/synth
            - github.com/toroid-hdl/toroid/proof
            - github.com/toroid-hdl/toroid/internal/protocol/results
        project:
          <<: *layer
          files: ["${base-path}/internal/project/**", "!$test"]
          allow:
            - github.com/toroid-hdl/toroid/internal/sys
            - github.com/toroid-hdl/toroid/internal/sim
            - github.com/toroid-hdl/toroid/vpi
            - github.com/toroid-hdl/toroid/tb$
            - github.com/toroid-hdl/toroid/internal/protocol
            - github.com/toroid-hdl/toroid/internal/synth
            - github.com/toroid-hdl/toroid/internal/project
        ci:
          <<: *layer
          files: ["${base-path}/ci/**", "!$test"]
          allow:
            - github.com/toroid-hdl/toroid/internal/sys
            - github.com/toroid-hdl/toroid/internal/sim
            - github.com/toroid-hdl/toroid/vpi
            - github.com/toroid-hdl/toroid/coverage
            - github.com/toroid-hdl/toroid/internal/protocol
            - github.com/toroid-hdl/toroid/internal/run
            - github.com/toroid-hdl/toroid/internal/synth
            - github.com/toroid-hdl/toroid/ci
            - github.com/toroid-hdl/toroid/internal/tfhe/paper$ # for the report, when the gate checks Toroid itself
        paper:
          <<: *layer
          files: ["${base-path}/internal/tfhe/paper/**", "!$test"]
          allow:
            - github.com/toroid-hdl/toroid/internal/sys
            - github.com/toroid-hdl/toroid/internal/run/report$
            - github.com/toroid-hdl/toroid/internal/synth$
        refmodel:
          <<: *layer
          files: ["${base-path}/refmodel/**", "!$test"]
          allow:
            - github.com/toroid-hdl/toroid/internal/sys
            - github.com/toroid-hdl/toroid/refmodel
        noise:
          <<: *layer
          files: ["${base-path}/scoreboards/noise/**", "!$test"]
          allow:
            - github.com/toroid-hdl/toroid/internal/sys
            - github.com/toroid-hdl/toroid/tb
            - github.com/toroid-hdl/toroid/scoreboards
            - github.com/toroid-hdl/toroid/refmodel
        tfhe:
          <<: *layer
          files: ["${base-path}/internal/tfhe/**", "!${base-path}/internal/tfhe/{classes,execute,paper,timing}/**", "!$test"]
          allow:
            - github.com/toroid-hdl/toroid/internal/sys
            - github.com/toroid-hdl/toroid/refmodel
            - github.com/toroid-hdl/toroid/rtl
            - github.com/toroid-hdl/toroid/internal/tfhe
        vip:
          <<: *layer
          files: ["${base-path}/{vip,internal/tfhe/classes}/**", "!$test"]
          allow:
            - github.com/toroid-hdl/toroid/internal/sys
            - github.com/toroid-hdl/toroid/coverage
            - github.com/toroid-hdl/toroid/tb
            - github.com/toroid-hdl/toroid/scoreboards
            - github.com/toroid-hdl/toroid/internal/unit
            - github.com/toroid-hdl/toroid/refmodel
            - github.com/toroid-hdl/toroid/internal/tfhe/corners
            - github.com/toroid-hdl/toroid/internal/tfhe/classes
        program:
          <<: *layer
          files: ["${base-path}/program/**", "!${base-path}/program/host/**", "!$test"]
          allow:
            - github.com/toroid-hdl/toroid/internal/sys
            - github.com/toroid-hdl/toroid/internal/synth
            - github.com/toroid-hdl/toroid/refmodel
            - github.com/toroid-hdl/toroid/internal/tfhe
            - github.com/toroid-hdl/toroid/program$
            - github.com/toroid-hdl/toroid/program/circuit
            - github.com/toroid-hdl/toroid/program/internal
        host:
          <<: *layer
          files: ["${base-path}/program/host/**", "!$test"]
          allow:
            - github.com/toroid-hdl/toroid/internal/sys
            - github.com/toroid-hdl/toroid/internal/sim/traits
            - github.com/toroid-hdl/toroid/vpi
            - github.com/toroid-hdl/toroid/tb
            - github.com/toroid-hdl/toroid/rtl
            - github.com/toroid-hdl/toroid/refmodel
            - github.com/toroid-hdl/toroid/internal/tfhe
            - github.com/toroid-hdl/toroid/program$
        execute:
          <<: *layer
          files: ["${base-path}/internal/tfhe/execute/**", "${base-path}/internal/tfhe/timing/**", "!$test"]
          allow:
            - github.com/toroid-hdl/toroid/internal/sys
            - github.com/toroid-hdl/toroid/vpi
            - github.com/toroid-hdl/toroid/refmodel
            - github.com/toroid-hdl/toroid/internal/tfhe
            - github.com/toroid-hdl/toroid/program
        regress:
          <<: *layer
          files: ["${base-path}/regress/**", "!$test"]
          allow:
            - github.com/toroid-hdl/toroid/internal/sys
            - github.com/toroid-hdl/toroid/vpi
            - github.com/toroid-hdl/toroid/coverage
            - github.com/toroid-hdl/toroid/tb
            - github.com/toroid-hdl/toroid/scoreboards
            - github.com/toroid-hdl/toroid/internal/protocol
            - github.com/toroid-hdl/toroid/internal/worker
            - github.com/toroid-hdl/toroid/internal/unit
            - github.com/toroid-hdl/toroid/rtl
            - github.com/toroid-hdl/toroid/refmodel
            - github.com/toroid-hdl/toroid/internal/tfhe
            - github.com/toroid-hdl/toroid/program
            - github.com/toroid-hdl/toroid/vip
            - github.com/toroid-hdl/toroid/regress
            - github.com/toroid-hdl/toroid/proof
        cmd:
          <<: *layer
          files: ["${base-path}/cmd/**", "!$test"]
          allow:
            - github.com/toroid-hdl/toroid/internal/sys
            - github.com/toroid-hdl/toroid/internal/sim
            - github.com/toroid-hdl/toroid/vpi
            - github.com/toroid-hdl/toroid/coverage
            - github.com/toroid-hdl/toroid/internal/protocol
            - github.com/toroid-hdl/toroid/internal/run
            - github.com/toroid-hdl/toroid/internal/synth
            - github.com/toroid-hdl/toroid/internal/project
            - github.com/toroid-hdl/toroid/rtl
            - github.com/toroid-hdl/toroid/refmodel
            - github.com/toroid-hdl/toroid/internal/tfhe
            - github.com/toroid-hdl/toroid/program
            - github.com/toroid-hdl/toroid/regress
            - github.com/toroid-hdl/toroid/ci
            - github.com/toroid-hdl/toroid/cmd
        bench:
          <<: *layer
          files: ["${base-path}/bench/**", "!$test"]
          allow:
            - github.com/toroid-hdl/toroid/internal/sys
            - github.com/toroid-hdl/toroid/internal/sim
            - github.com/toroid-hdl/toroid/vpi
            - github.com/toroid-hdl/toroid/tb
            - github.com/toroid-hdl/toroid/scoreboards
            - github.com/toroid-hdl/toroid/internal/protocol
            - github.com/toroid-hdl/toroid/rtl
            - github.com/toroid-hdl/toroid/refmodel
            - github.com/toroid-hdl/toroid/internal/tfhe
            - github.com/toroid-hdl/toroid/bench
        examples:
          <<: *layer
          files: ["${base-path}/examples/**", "!$test"]
          allow:
            - github.com/toroid-hdl/toroid/internal/sys
            - github.com/toroid-hdl/toroid/vpi
            - github.com/toroid-hdl/toroid/coverage
            - github.com/toroid-hdl/toroid/tb
            - github.com/toroid-hdl/toroid/scoreboards$
            - github.com/toroid-hdl/toroid/proof
        checks:
          <<: *layer
          files: ["${base-path}/docs/**", "${base-path}/internal/compat/**", "!$test"]
          allow:
            - github.com/toroid-hdl/toroid/internal/sys
        unsafe:
          files: ["!${base-path}/vpi/**", "!${base-path}/program/host/files.go"] # A device's register needs one access of 32 bits.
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

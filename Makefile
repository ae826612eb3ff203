# Pass more to a regression with ARGS, as in: make regress ARGS='--unit ntt --waves'
ARGS ?=
# The gate checks what changed since BASE, or with none everything: make gate BASE=origin/main
BASE ?=
export BASE
ROWS ?=
export ROWS
# Go's compiler, linker and linter take an eighth less time if they collect garbage less often.
GOGC ?= 400
export GOGC
NEXT_GO := go1.27.3
LEAVES := $(addprefix --unit ,modadd modsub modred modshift karatsuba modmul butterfly modswitch centred_switch field_to_word decompose poly_rotate sample_extract)
GOLANGCI_LINT_VERSION := 2.12.2
GOLANGCI_LINT ?= bin/golangci-lint-$(GOLANGCI_LINT_VERSION)
tests-named = go test -vet=off -timeout 3h -run '^$1' $$(grep -rl --include '*_test.go' '^func $1' [c-z]*/ | xargs dirname | sort -u | sed 's|^|./|')

.PHONY: regress place-tests placers tables prove prove-tests prove-seeds provers merge figures nightly nightly-tests newest matrix next-go tfhe-bridge tfhe-demo interop gate demo test bench bench-go lint lint-api record-api lint-python lint-rust build dist tools test-tools nightly-tools clean

regress: build ## the smoke tier of the built-in suites
	bin/toroid regress --tier smoke $(ARGS)

merge: build ## the merge tier
	bin/toroid regress --tier merge $(ARGS)

prove: build provers ## the proofs of the built-in RTL; Z3 comes through Python
	bin/toroid prove all $(ARGS)

prove-tests: export TOROID_Z3 := $(CURDIR)/bin/z3
prove-tests: provers test-tools ## the Go tests that need Z3
	$(call tests-named,TestZ3)

place-tests: export TOROID_NEXTPNR := $(CURDIR)/bin/yowasp-nextpnr-ecp5
place-tests: placers test-tools ## the Go tests that need nextpnr; with TOROID_TIER=nightly, our clock budgets too
	$(call tests-named,TestNextpnr)

prove-seeds: build provers ## every proof under five seeds, and then those and their tests on the newest Yosys; it needs micromamba
	for seed in 1 2 3 4 5; do bin/toroid prove all --tier nightly --seed $$seed --out out/prove-$$seed || exit; done
	scripts/with-tools.sh newest $(MAKE) prove prove-tests

figures: build ## the merge tier at the gate's seed, to rewrite the cycle counts and budgets that follow from the RTL's stages
	bin/toroid regress --tier merge --seed 1 --update-figures regress/internal/figures/figures.toml $(ARGS)

nightly: build nightly-tools ## the nightly tier, the longer Go tests with our clock budgets, conformance under -race, the matrix, the next Go, the proofs, and all that uses tfhe-rs
	bin/toroid regress --tier nightly --proofs all $(ARGS)
	scripts/nightly-tests.sh
	go test -race -timeout 1h ./tb/conformance
	$(MAKE) matrix next-go prove-seeds interop tfhe-demo ARGS=

nightly-tests: nightly-tools ## the Go tests, with all that make test leaves out
	scripts/nightly-tests.sh

newest: build ## conformance and the leaf units on the newest simulators; it needs micromamba
	scripts/with-tools.sh newest go test -timeout 30m ./tb/conformance ./internal/sim/verilator ./coverage
	scripts/with-tools.sh newest bin/toroid regress $(LEAVES) --out out/newest

matrix: build test-tools ## the bridge's tests and the leaf units on every set of releases, and all tests on the newest; it needs micromamba
	@for set in $$(scripts/with-tools.sh --list); do echo "== $$set"; \
	  TOROID_TIER=nightly scripts/with-tools.sh $$set go test -timeout 1h ./vpi ./tb/... ./internal/sim/verilator ./coverage && \
	  scripts/with-tools.sh $$set bin/toroid regress $(LEAVES) --coverage --out out/$$set || failed="$$failed $$set"; \
	done; test -z "$$failed" || { echo "failed on:$$failed"; exit 1; }
	scripts/with-tools.sh newest $(MAKE) test

next-go: ## every test on the next release of Go, which the go command fetches
	GOTOOLCHAIN=$(NEXT_GO) $(MAKE) test

tfhe-bridge: ## bin/toroid-tfhe, and the other tools on tfhe-rs; it needs Rust
	scripts/build-rust.sh

interop: build tfhe-bridge test-tools ## compare the model and the RTL with tfhe-rs, and compute for its client; it needs Rust
	go test -tags interop -count 1 -timeout 2h -v -run '^TestLive' ./regress/interop/oracle -toroid "$$PWD/bin/toroid" \
	  -oracle "$$PWD/bin/toroid-oracle" -bridge "$$PWD/bin/toroid-tfhe" -client "$$PWD/bin/tfhe-client" $(ARGS)

tfhe-demo: build tfhe-bridge ## add two FheUint8s of a tfhe-rs client on the simulated processor: make tfhe-demo A=200 B=100
	@scripts/install-tools.sh --demo
	@scripts/tfhe-demo.sh

gate: build provers ## the merge gate, with the proofs
	bin/toroid gate --base "$$BASE" $(ARGS)

demo: build ## add two encrypted numbers on the simulated processor: make demo A=9 B=7
	@scripts/install-tools.sh --demo
	@scripts/demo.sh

test: test-tools ## the quick Go tests, with the smoke tier among them unless SUITES=no; make lint runs vet
	go test -vet=off -timeout 30m $(if $(filter no,$(SUITES)),$$(go list ./... | grep -v '/toroid/regress/[a-z_]*$$'),./...)
	@echo "Slow tests, and those that need Slurm or a browser, wait for make nightly. To list them: go test -v ./... | grep -B1 'waits for'"

bench: build ## Toroid against cocotb and bare loops, or the rows that match: make bench ROWS=FIFO
	@scripts/bench-python.sh
	env -u GOGC go run ./bench -rows "$$ROWS"

tables: build ## our cycles, sizes and projections beside the paper's, for docs/paper.md
	@scripts/install-tools.sh --synth
	@go run ./bench/tables

bench-go: tools ## every Go benchmark, one package at a time
	@scripts/install-tools.sh --demo
	env -u GOGC go test -p 1 -run '^$$' -bench . -benchmem -timeout 30m ./...

lint: $(GOLANGCI_LINT) ## Go, SystemVerilog, C++ and shell, and the released API
	@scripts/install-tools.sh --lint
	@unformatted=$$(gofmt -l [a-z]*/) && test -z "$$unformatted" || { echo "run gofmt -w on: $$unformatted"; exit 1; }
	go build ./...
	$(GOLANGCI_LINT) run
	scripts/lint-rtl.sh
	scripts/lint-native.sh
	shellcheck .ci/run scripts/*.sh internal/run/farm/task.sh
	linter=$$(realpath "$$(command -v $(GOLANGCI_LINT))") && cd internal/compat && "$$linter" run
	$(MAKE) lint-api

lint-api: ## Go names, commands, flags, ports and parameters against each release's, after the tests of that check
	@scripts/install-tools.sh --synth
	go test -C internal/compat
	go build -C internal/compat -buildvcs=false -o ../../bin/compat
	bin/compat check testdata/releases .

record-api: ## the API of a new release, from this checkout or another: make record-api RELEASE=v1.1.0 FROM=.
	@test -n "$$RELEASE" || { echo "name the release, as in: make record-api RELEASE=v1.1.0" >&2; exit 2; }
	@scripts/install-tools.sh --synth
	go build -C internal/compat -buildvcs=false -o ../../bin/compat
	bin/compat record "testdata/releases/$$RELEASE" "$${FROM:-.}"

lint-python: ## the benchmark's cocotb tests
	@scripts/bench-python.sh
	cd bench && ../bin/bench-python/bin/ruff check --no-cache && ../bin/bench-python/bin/ruff format --no-cache --check
	cd bench && ../bin/bench-python/bin/mypy --cache-dir ../bin/mypy-cache internal/side/peers

lint-rust: ## toroid-tfhe, and the tfhe-rs tool of the tests
	scripts/lint-rust.sh

build: tools ## bin/toroid
	go build -o bin/toroid ./cmd/toroid

dist: tools ## dist/toroid-VERSION-OS-ARCH.tar.gz, with bin/toroid and its source
	scripts/dist.sh

tools: ## the simulators and what their builds need
	@scripts/install-tools.sh

test-tools: ## and git and Yosys
	@scripts/install-tools.sh --test

provers: ## Yosys with its ABC, and bin/z3
	@scripts/install-tools.sh --synth
	@scripts/install-z3.sh

placers: ## nextpnr and its Yosys in bin/, for toroid synth --place; they come through Python
	@scripts/install-tools.sh --synth
	@scripts/install-placers.sh

nightly-tools: provers placers ## and a browser and Slurm
	@scripts/install-tools.sh --test --nightly

clean:
	rm -rf bin dist out

# Building the linter takes two minutes, so it comes from conda-forge if it can.
bin/golangci-lint-$(GOLANGCI_LINT_VERSION):
	if command -v micromamba >/dev/null; then \
	  micromamba create --yes --quiet --prefix "$$PWD/bin/tools/linter" --override-channels --channel conda-forge \
	    golangci-lint=$(GOLANGCI_LINT_VERSION) && cp bin/tools/linter/bin/golangci-lint bin/; \
	else GOBIN="$$PWD/bin" go install github.com/golangci/golangci-lint/v2/cmd/golangci-lint@v$(GOLANGCI_LINT_VERSION); fi
	mv bin/golangci-lint $@

# FAUDES and MATA are the paths of the peers' programs; see docs/performance.md.
FAUDES ?=
MATA ?=
SUITES ?=
BENCHFLAGS ?=
WORKLOAD ?= sparse-16

.PHONY: build test test-all lint bench profile generate

build:
	CGO_ENABLED=0 go build -o bin/ ./cmd/...

test:
	go test ./...

# The race detector, the pure Go kernels, and NEON under qemu-user.
test-all: test
	go test -race ./check ./explore ./internal/search ./internal/cuts ./internal/budget ./internal/batch ./internal/journal
	go test -tags purego ./mat ./internal/kernel/... ./explore
	GOARCH=arm64 go test -exec qemu-aarch64 ./mat ./internal/kernel ./explore

lint:
	@unformatted=$$(gofmt -l .); if [ -n "$$unformatted" ]; then echo "not gofmt-clean: $$unformatted"; exit 1; fi
	go vet ./...
	go vet -tags purego ./mat ./internal/kernel/...
	GOARCH=arm64 go vet ./mat ./internal/kernel
	GOOS=windows go build -o /dev/null ./cmd/bfdverify
	GOOS=darwin GOARCH=arm64 go build -o /dev/null ./cmd/bfdverify
	go tool staticcheck ./...

bench:
	go run ./bench -faudes "$(FAUDES)" -mata "$(MATA)" $(BENCHFLAGS) $(SUITES)

profile: build
	bin/bfdverify gen $(WORKLOAD) -o bin/
	cd bin && ./bfdverify explore --count --profile cpu $(WORKLOAD).bfd
	go tool pprof -top -nodecount 20 bin/bfdverify bin/cpu.pprof

generate:
	go generate ./...

include slurm.mk

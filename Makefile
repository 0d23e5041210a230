# Everything here needs only Go. `make bench` also needs g++ and LEMON's headers, for the baselines.

GOLANGCI_LINT := go run github.com/golangci/golangci-lint/v2/cmd/golangci-lint@v2.15.0
CONFIG ?= quickstart
BENCH ?= .

.PHONY: build run install test lint bench

build:
	go build -o bin/spinglass ./cmd/spinglass

run: build
	bin/spinglass run $(CONFIG)

install:
	go install ./cmd/spinglass
	@echo "installed $$(go list -f '{{.Target}}' ./cmd/spinglass)"

test:
	go test ./...

lint:
	@unformatted=$$(gofmt -l .); [ -z "$$unformatted" ] || { echo "run gofmt on: $$unformatted"; exit 1; }
	go vet ./...
	$(GOLANGCI_LINT) run ./...

# One benchmark: make bench BENCH=Treewidth
bench:
	go test ./bench -run '^$$' -bench '$(BENCH)' -benchtime 1x -timeout 0

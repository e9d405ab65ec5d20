# Each target first installs the Debian packages that it lacks.

BUILD_PACKAGES := gcc libc6-dev pkg-config libgl-dev libxcursor-dev libxrandr-dev \
	libxinerama-dev libxi-dev libxxf86vm-dev libgl1-mesa-dri
TEST_PACKAGES := xvfb xdotool openbox python3-ezdxf poppler-utils

# The commit whose exported names must keep working.
RELEASED := cddfbaf

VERSION = $(shell sed -n 's/^ *Version = "\(.*\)"/\1/p' FyneApp.toml)
ARCHIVE = strut-$(VERSION)-linux-$(shell go env GOARCH)

.PHONY: run test lint bench package build-packages test-packages

# Opens the window, on FILE if one is given: make run FILE=part.strut
run: build-packages
	go run . $(if $(FILE),"$(FILE)")

test: test-packages
	go test ./...

lint: build-packages
	@unformatted=$$(gofmt -l .); [ -z "$$unformatted" ] || { echo "Run gofmt on:" $$unformatted; exit 1; }
	go vet ./...
	go run honnef.co/go/tools/cmd/staticcheck@v0.8.2 ./...
	sh .ci/check-api $(RELEASED)

# Strut's own benchmarks, then the comparison with the peers.
bench: test-packages
	@sh .ci/install-packages time libslvs1
	go test -p 1 -run '^$$' -bench . -timeout 0 ./...
	go run ./engine/internal/compare

# A Linux archive in dist/, with the desktop entry, the icon and the file type.
package: build-packages
	rm -rf dist/$(ARCHIVE)
	mkdir -p dist/$(ARCHIVE)
	go build -ldflags '-s -w' -o dist/$(ARCHIVE)/strut .
	cp -R ui/linux/* README.md docs dist/$(ARCHIVE)/
	cp assets/icon.png dist/$(ARCHIVE)/strut.png
	tar -C dist -czf dist/$(ARCHIVE).tar.gz $(ARCHIVE)
	rm -rf dist/$(ARCHIVE)
	@echo "Wrote dist/$(ARCHIVE).tar.gz"

build-packages:
	@sh .ci/install-packages $(BUILD_PACKAGES)
	@echo "The first build compiles the window toolkit and takes a few minutes; later ones take seconds."

test-packages: build-packages
	@sh .ci/install-packages $(TEST_PACKAGES)

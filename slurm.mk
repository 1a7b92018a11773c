# The test of "bfdverify slurm" against a real Slurm from Debian's packages. It
# needs root, for the packages and for a network namespace of its own.
SLURM_PACKAGES = slurmctld slurmd slurm-client munge iproute2 parallel
SUDO = $(if $(filter 0,$(shell id -u)),,sudo)

.PHONY: slurm-install test-slurm

slurm-install:
	@if [ "$$(dpkg-query -W -f '$${Status}\n' $(SLURM_PACKAGES) 2>/dev/null | grep -c 'ok installed')" != $(words $(SLURM_PACKAGES)) ]; then \
		$(SUDO) apt-get update -qq && \
		$(SUDO) env DEBIAN_FRONTEND=noninteractive apt-get install -qq -y --no-install-recommends $(SLURM_PACKAGES); \
	fi

test-slurm: slurm-install
	CGO_ENABLED=0 go build -o bin/ ./cmd/bfdverify
	$(SUDO) scripts/with-slurm.sh scripts/test-cluster.sh bin/bfdverify

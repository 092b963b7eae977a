# make jch-survey HVSC=FOLDER [LIST=FILE] [WORK=FILES]
# How a collection's JCH work files and packed tunes fare. WORK: work files of versions that it lacks.

.PHONY: jch-survey
jch-survey: LIST ?= $(wildcard ../shared/corpus/jch/hvsc-tunes.tsv)
jch-survey: $(B)/tools/jch_survey
	@test -d "$(HVSC)" || { echo "usage: make jch-survey HVSC=path/to/C64Music" >&2; exit 2; }
	@$< $(addprefix -w ,$(WORK)) "$(HVSC)" $(if $(LIST),"$(LIST)")

# make host-survey HVSC=FOLDER   plays the listed tunes of the High Voltage SID Collection, and
#                                checks a seeded sample against libsidplayfp (SURVEY="--seed 2")

TUNES ?= ../shared/corpus/jch/hvsc-tunes.tsv

.PHONY: host-survey
host-survey: $(B)/tools/host_survey
	$(if $(HVSC),,$(error set HVSC to the folder that has MUSICIANS in it))
	@$(PYTHON) tests/formats/machines/survey.py $< "$(HVSC)" "$(TUNES)" $(SURVEY)

# make survey HVSC=FOLDER        the shares of the High Voltage SID Collection that play, and of its
#                                JCH tunes that unpack (SURVEY="--seed 2 --psids 8000 -v")
# make host-survey HVSC=FOLDER   plays the listed tunes of the High Voltage SID Collection, and
#                                checks a seeded sample against libsidplayfp (SURVEY="--seed 2")

TUNES ?= ../shared/corpus/jch/hvsc-tunes.tsv

.PHONY: survey host-survey
survey: $(B)/tools/host_survey $(B)/tools/contour_survey
	$(if $(HVSC),,$(error set HVSC to the folder that has MUSICIANS in it))
	@+$(PYTHON) tests/formats/machines/hvsc.py $(B)/tools "$(HVSC)" $(SURVEY); status=$$?; \
	$(MAKE) --no-print-directory jch-survey && exit $$status

host-survey: $(B)/tools/host_survey
	$(if $(HVSC),,$(error set HVSC to the folder that has MUSICIANS in it))
	@$(PYTHON) tests/formats/machines/survey.py $< "$(HVSC)" "$(TUNES)" $(SURVEY)

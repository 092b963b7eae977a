# Installing and packaging.

BINDIR ?= $(PREFIX)/bin
LIBDIR ?= $(PREFIX)/lib
DATADIR ?= $(PREFIX)/share
DIST := chiptrq-$(VERSION)
# Inner folders first, the order in which uninstall can remove them.
DOC_FOLDERS := $(sort $(dir $(wildcard docs/*/*))) docs/

# Each is FOLDER:FILE.
in_folder = $(addprefix $(1):,$(2))
INSTALLED := \
    $(call in_folder,$(LIBDIR),$(B)/libchiptrq.a) \
    $(call in_folder,$(LIBDIR)/pkgconfig,$(B)/chiptrq.pc) \
    $(call in_folder,$(PREFIX)/include/chiptrq,$(wildcard include/chiptrq/*.h)) \
    $(foreach n,1 3 5 7,$(call in_folder,$(DATADIR)/man/man$(n),$(wildcard man/*.$(n)))) \
    $(call in_folder,$(DATADIR)/chiptrq/examples,$(wildcard examples/*)) \
    $(call in_folder,$(DATADIR)/doc/chiptrq,README.md LICENSE) \
    $(foreach d,$(DOC_FOLDERS),$(call in_folder,$(DATADIR)/doc/chiptrq/$(d),$(wildcard $(d)*.*))) \
    $(call in_folder,$(DATADIR)/bash-completion/completions,packaging/completions/chiptrq) \
    $(call in_folder,$(DATADIR)/zsh/site-functions,packaging/completions/_chiptrq) \
    $(call in_folder,$(DATADIR)/fish/vendor_completions.d,packaging/completions/chiptrq.fish)
OWN_FOLDERS := $(PREFIX)/include/chiptrq $(DATADIR)/chiptrq/examples $(DATADIR)/chiptrq \
    $(addprefix $(DATADIR)/doc/chiptrq/,$(DOC_FOLDERS)) $(DATADIR)/doc/chiptrq

.PHONY: install uninstall dist deb

$(B)/chiptrq.pc: packaging/chiptrq.pc.in FORCE
	@mkdir -p $(@D)
	@sed 's|@PREFIX@|$(PREFIX)|; s|@LIBDIR@|$(LIBDIR)|; s|@VERSION@|$(VERSION)|' $< > $@

install: all $(B)/chiptrq.pc
	@install -d '$(DESTDIR)$(BINDIR)'
	@install -m 755 $(B)/chiptrq '$(DESTDIR)$(BINDIR)'
	@for item in $(INSTALLED); do \
	    folder='$(DESTDIR)'"$${item%%:*}"; \
	    install -d "$$folder" && install -m 644 "$${item#*:}" "$$folder" || exit; \
	done
	@echo 'installed in $(DESTDIR)$(PREFIX)'

uninstall:
	@rm -f '$(DESTDIR)$(BINDIR)/chiptrq'
	@for item in $(INSTALLED); do rm -f '$(DESTDIR)'"$${item%%:*}/$${item##*[/:]}"; done
	@for folder in $(OWN_FOLDERS); do rmdir '$(DESTDIR)'"$$folder" 2>/dev/null || true; done

dist:
	@rm -rf $(B)/$(DIST) && mkdir -p $(B)/$(DIST)
	@cp -R $(filter-out build,$(wildcard *)) .ci .clang-format .clang-tidy $(B)/$(DIST)
	@find $(B)/$(DIST) -name __pycache__ -prune -exec rm -r {} +
	@tar -czf $(B)/$(DIST).tar.gz -C $(B) $(DIST) && rm -r $(B)/$(DIST)
	@echo $(B)/$(DIST).tar.gz

deb: all
	@rm -rf $(B)/deb
	@+$(MAKE) --no-print-directory -s install PREFIX=/usr DESTDIR=$(B)/deb/root >/dev/null
	@packaging/make-deb $(B)/deb $(VERSION) $(B)

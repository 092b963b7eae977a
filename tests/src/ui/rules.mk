.PHONY: keys-manual
keys-manual: $(B)/tools/keys_manual
	$< > man/chiptrq-keys.7

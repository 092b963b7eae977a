# FreeBSD's make reads this file, and hands the work to GNU make, which the Makefile needs.
all ${.TARGETS:Nall}: .PHONY
	@env -u MAKEFLAGS gmake ${.TARGET} ${.MAKEOVERRIDES:N.*:O:u:@name@${name}=${${name}:Q}@}

# FreeBSD's make reads this file, and hands the work to GNU make, which the Makefile needs.
${.TARGETS:Uall}: .PHONY
	@env -u MAKEFLAGS gmake ${.TARGET} ${.MAKEOVERRIDES:O:u:@name@${name}=${${name}:Q}@}

.include "absent.inc" ;! error E001 absent.inc
.data x
inc x
HALT

; What the file might have declared is not reported.
.include "lib/absent.inc" ;! error E001 lib/absent.inc
LOAD #FACTOR
scale
HALT

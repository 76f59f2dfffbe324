.const FACTOR = 2 ;! related
.include "lib/constants.inc" ;! related ;! error E011 @lib/constants.inc:1 `FACTOR`
LOAD #FACTOR
HALT

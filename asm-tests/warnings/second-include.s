;! run -> r=1
LOAD #0
.include "code.inc" ;! related
.include "code.inc" ;! warning W010 not included again
HALT

;! fixable
;! run -> r=1
LOAD #1
.endm ;! error E022 closes no macro
HALT

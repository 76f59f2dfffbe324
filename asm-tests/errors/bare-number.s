;! fixable
;! run -> r=9
.const N = 2
LOAD 5 ;! error E012 `#5`
ADD N * 2 ;! error E012 `#N * 2`
HALT

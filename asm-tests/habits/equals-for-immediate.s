;! fixable
;! run -> r=5
LOAD =5 ;! error E007 `LOAD #5`
HALT

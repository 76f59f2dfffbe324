;! fixable
;! run -> r=1
LAOD #1 ;! error E005 did you mean `LOAD`?
HALTT ;! error E005 did you mean `HALT`?

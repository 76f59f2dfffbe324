;! fixable
;! run count=2 -> r=4
.input count
LOAD cuont ;! error E010 did you mean `count`?
ADD Count ;! error E010 did you mean `count`?
HALT

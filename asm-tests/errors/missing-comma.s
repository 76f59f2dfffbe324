;! fixable
;! run a=1 b=2 -> r=3
.input a b ;! error E004 put a comma
LOAD a
ADD b
HALT

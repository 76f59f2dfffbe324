;! fixable
;! run a=1 -> r=3
input a ;! error E007 `.input`
DATA two = 2 ;! error E007 `.data`
LOAD a
ADD two
HALT

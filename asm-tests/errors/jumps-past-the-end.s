;! fixable
;! run a=0 -> r=0
.input a
LOAD a
JMPZ end ;! error E024 no instruction follows its label
HALT
end:

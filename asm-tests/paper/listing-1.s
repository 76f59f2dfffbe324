; Listing 1 of the paper, with declarations added.
;! run y=5 z=0 -> r=5
;! run y=5 z=3 -> r=6
.input y, z
.data x, one = 1
LOAD y
STORE x
LOAD z
JMPZ End ;! branch split 4 merge 8
LOAD x
ADD one
STORE x
End:
LOAD x
HALT

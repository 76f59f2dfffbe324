;! run a=2 -> r=2
.input a
    JMP on
on: ADD a ;! warning W004 read before it is set
    HALT

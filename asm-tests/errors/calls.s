.data x
CALL x ;! error E013 expected a label
CALL inside ;! error E031 inside a `.for`
SEL x ;! error E009 needs two operands
SEL x, x, x ;! error E009 takes two operands, not 3
.for i, 0, 2
inside: RET x ;! error E009 takes no operand
.endfor
HALT

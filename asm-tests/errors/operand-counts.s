.data a, b
LOAD ;! error E009 needs an operand
ADD a, b ;! error E009 one operand, not 2
HALT a ;! error E009 no operand

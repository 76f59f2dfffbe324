; Each is one letter from an instruction that means something else.
ADS #1 ;! error E005 the instructions are
SUBF #1 ;! error E005 the instructions are
MULHSU #1 ;! error E005 the instructions are
JMPC #1 ;! error E005 the instructions are
DVI #1 ;! error E005 did you mean `DIV`
STOR #1 ;! error E005 did you mean `STORE`
HALT

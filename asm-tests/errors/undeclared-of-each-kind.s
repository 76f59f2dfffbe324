LOAD table[3] ;! error E010 `.data table[8]`
ADD #SIZE ;! error E010 `.const SIZE = 8`
JMPZ nowhere ;! error E010 `nowhere:`
HALT

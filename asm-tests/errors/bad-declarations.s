.data none[0] ;! error E020 0 words
.data negative[-1] ;! error E020 -1 words
.data short[2] = {1, 2, 3} ;! error E020 `short[3]`
.data scalar = {1, 2} ;! error E020 `scalar[2]`
.data array[2] = 1 ;! error E020 braces
.data uncounted[] ;! error E020 the array's length
.input a = 1 ;! error E020 starting value
.output y = 1 ;! error E020 starts at 0
HALT

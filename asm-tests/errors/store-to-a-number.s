LOAD #1
STORE #5 ;! error E013 an immediate
STORE 5 ;! error E013 names, not addresses
HALT

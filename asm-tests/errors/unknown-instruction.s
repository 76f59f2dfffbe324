FROBNICATE #1 ;! error E005 the instructions are LOAD, STORE
HALT

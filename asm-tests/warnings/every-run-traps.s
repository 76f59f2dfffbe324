;! run -> division-by-zero
LOAD #1 ;! warning W007 division-by-zero
DIV #0
HALT

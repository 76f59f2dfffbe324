/* first */ LOAD #1 ;! error E007 move it to the end of the line
HALT

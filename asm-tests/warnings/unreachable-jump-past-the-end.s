;! run -> r=1
LOAD #1
HALT
JMP end ;! warning W001 unreachable
end:
